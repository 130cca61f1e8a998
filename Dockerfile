FROM python:3.13-slim AS build
WORKDIR /src
COPY . .
RUN python -m venv /opt/zonectl && /opt/zonectl/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.13-slim
COPY --from=build /opt/zonectl /opt/zonectl
ENV PATH=/opt/zonectl/bin:$PATH PYTHONUNBUFFERED=1
# New volumes take their owner from these. It is the user that Prometheus runs as, so that it can read the token.
RUN install -d -o 65534 -g 65534 /srv/zonectl/records /srv/zonectl/token /srv/zonectl/link-key
USER 65534:65534
CMD ["zonelab", "--help"]

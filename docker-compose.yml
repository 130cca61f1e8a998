# The training lab. See docs/compose.md.
#   docker compose up -d --build
#   docker compose exec console zonelab links

x-node: &node
  image: zonectl:local
  pull_policy: never  # the controller's service builds it
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test:
      - CMD
      - python
      - -c
      - "import os, urllib.request as r; r.urlopen('http://127.0.0.1:%s/healthz' % os.environ['HEALTH_PORT'])"
    interval: 10s
    timeout: 5s
    start_period: 20s

# Whichever service starts first makes each secret, at random.
x-token: &token
  ZONECTL_TOKEN_FILE: /srv/zonectl/token/secret

x-secrets: &secrets
  <<: *token
  ZONECTL_LINK_KEY_FILE: /srv/zonectl/link-key/secret

x-site: &site
  <<: *node
  volumes: ["token:/srv/zonectl/token", "link-key:/srv/zonectl/link-key"]

services:
  controller:
    <<: *node
    build: .
    pull_policy: build
    command: zonectl serve classroom --host 0.0.0.0 --records /srv/zonectl/records/lab.db
    environment: {<<: *secrets, HEALTH_PORT: "7400"}
    volumes: ["token:/srv/zonectl/token", "link-key:/srv/zonectl/link-key", "records:/srv/zonectl/records"]
    networks:
      management: {}
      links: {aliases: [controller-link]}

  west:
    <<: *site
    command: sitesim classroom --site WEST --host 0.0.0.0 --controller controller-link
    environment: {<<: *secrets, HEALTH_PORT: "7500"}
    ports: ["${LAB_BIND:-127.0.0.1}:7500:7500/udp"]
    networks: [management, links]

  central:
    <<: *site
    command: sitesim classroom --site CENTRAL --host 0.0.0.0 --controller controller-link
    environment: {<<: *secrets, HEALTH_PORT: "7501"}
    ports: ["${LAB_BIND:-127.0.0.1}:7501:7501/udp"]
    networks: [management, links]

  east:
    <<: *site
    command: sitesim classroom --site EAST --host 0.0.0.0 --controller controller-link
    environment: {<<: *secrets, HEALTH_PORT: "7502"}
    ports: ["${LAB_BIND:-127.0.0.1}:7502:7502/udp"]
    networks: [management, links]

  radios:
    <<: *node
    command: >-
      subscriber-sim classroom --host 0.0.0.0 --site WEST=west --site CENTRAL=central --site EAST=east
      --radios 24 --calls-per-hour 240
    environment: {<<: *token, HEALTH_PORT: "7450"}
    volumes: ["token:/srv/zonectl/token"]
    networks: [management]

  console:
    <<: *node
    command: >-
      zonelab serve classroom --host 0.0.0.0 --url ${LAB_URL:-http://localhost:7300}
      --node controller:7400 --node west:7500 --node central:7501 --node east:7502 --node radios:7450
      --calls-per-hour 240 --records /srv/zonectl/records/lab.db
    environment: {<<: *token, HEALTH_PORT: "7300"}
    volumes: ["token:/srv/zonectl/token", "records:/srv/zonectl/records"]
    ports: ["${LAB_BIND:-127.0.0.1}:7300:7300"]
    networks: [management]

  prometheus:
    image: prom/prometheus:v2.53.0
    profiles: [monitoring]
    restart: unless-stopped
    command: --config.file=/srv/zonectl/prometheus.yml --storage.tsdb.retention.time=7d
    volumes: ["./deploy/prometheus.yml:/srv/zonectl/prometheus.yml:ro", "token:/srv/zonectl/token:ro"]
    # So that the token's volume is made from our image, with its owner.
    depends_on: [console]
    networks: [management]

  grafana:
    image: grafana/grafana:11.1.0
    profiles: [monitoring]
    restart: unless-stopped
    # Anyone who can reach it may look. There is no account, and so no default password.
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/zonectl.json
    volumes: ["./deploy/grafana:/etc/grafana/provisioning:ro"]
    ports: ["${LAB_BIND:-127.0.0.1}:3000:3000"]
    networks: [management]

networks:
  management: {}  # and the air, between radios and sites
  links: {internal: true}

volumes:
  records: {}
  token: {}
  link-key: {}

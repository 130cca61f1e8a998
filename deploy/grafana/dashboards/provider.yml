apiVersion: 1
providers:
  - name: zonectl
    type: file
    options: {path: /etc/grafana/provisioning/dashboards}

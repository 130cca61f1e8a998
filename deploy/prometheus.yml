global:
  scrape_interval: 2s

scrape_configs:
  - job_name: zonectl
    authorization:
      credentials_file: /srv/zonectl/token/secret
    static_configs:
      - targets: ["controller:7400", "west:7500", "central:7501", "east:7502", "radios:7450"]

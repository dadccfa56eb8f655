services:
  baraza:
    build:
      context: .
      args:
        EXTRAS: ${BARAZA_SCHEDULER:+dask}
    ports:
      - "127.0.0.1:8501:8501"  # for a reverse proxy on this machine
    environment:
      BARAZA_PASSWORD: ${BARAZA_PASSWORD:-}
      BARAZA_PROCESSES: ${BARAZA_PROCESSES:-2}
      BARAZA_STORAGE_MB: ${BARAZA_STORAGE_MB:-}
      BARAZA_JOB_MINUTES: ${BARAZA_JOB_MINUTES:-}
      BARAZA_KEEP_DAYS: ${BARAZA_KEEP_DAYS:-0}
      BARAZA_BASE_PATH: ${BARAZA_BASE_PATH:-}
      BARAZA_PUBLIC_URL: ${BARAZA_PUBLIC_URL:-}
      BARAZA_TILES: ${BARAZA_TILES:-}
      BARAZA_TILES_CREDIT: ${BARAZA_TILES_CREDIT:-}
      BARAZA_SCHEDULER: ${BARAZA_SCHEDULER:-}
      # Only the proxy can reach the port, so the address that it forwards is true.
      FORWARDED_ALLOW_IPS: "*"
    volumes:
      - data:/data
    init: true
    cap_drop: [ALL]
    restart: unless-stopped
    stop_grace_period: 30s

volumes:
  data:

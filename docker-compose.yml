# PostgreSQL, two silos and a viewer for their traces, on one machine. docs/operations.md says how to use it.
name: ist

x-silo: &silo
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment:
    IST_DATABASE: Host=postgres;Database=ist;Username=ist;Password=${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  volumes:
    - keys:/var/lib/ist
  depends_on:
    postgres:
      condition: service_healthy
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: ist
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - ledger:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ist]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # The silos speak no TLS to callers, so their ports are published on loopback alone. Put a TLS proxy before them to serve others.
  silo-1:
    <<: *silo
    command: serve --cluster --silo-address silo-1 --listen 0.0.0.0 --behind-tls-proxy
    ports: ["127.0.0.1:5080:5080", "127.0.0.1:5081:5081"]

  silo-2:
    <<: *silo
    command: serve --cluster --silo-address silo-2 --listen 0.0.0.0 --behind-tls-proxy
    ports: ["127.0.0.1:5090:5080", "127.0.0.1:5091:5081"]

  collector:
    image: otel/opentelemetry-collector:0.135.0
    command: --config /etc/collector.yaml
    volumes:
      - ./deploy/collector.yaml:/etc/collector.yaml:ro
    restart: unless-stopped

  jaeger:
    image: jaegertracing/jaeger:2.10.0
    ports: ["127.0.0.1:16686:16686"]
    restart: unless-stopped

volumes:
  ledger:
  keys:

# Iceprop on PostgreSQL and Redis. docs/operator.md says what to put in .env.
name: iceprop

x-iceprop: &iceprop
  build: .
  init: true
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  environment:
    ICEPROP_URL: ${ICEPROP_URL:?the address that users type}
    ICEPROP_SECRET_KEY: ${ICEPROP_SECRET_KEY:?at least 50 random characters}
    DATABASE_URL: postgres://iceprop:${POSTGRES_PASSWORD:?random letters and digits}@postgres:5432/iceprop
    REDIS_URL: redis://:${REDIS_PASSWORD:?random letters and digits}@redis:6379/0
  volumes:
    - data:/data
    - ./society:/society:ro # The signing certificate, its roots and the logo.
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 60s
  depends_on:
    prepare:
      condition: service_completed_successfully
    redis:
      condition: service_healthy
  healthcheck:
    test: [CMD, iceprop, service, health, background]
    interval: 30s
    start_period: 30s

services:
  prepare:
    <<: *iceprop
    command: [iceprop, service, prepare]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      disable: true

  web:
    <<: *iceprop
    command: [iceprop, service, web, --processes, "2"]
    ports:
      - 127.0.0.1:${ICEPROP_PORT:-8000}:8000 # For a reverse proxy of your own.
    healthcheck:
      test: [CMD, iceprop, service, health, web]
      interval: 10s
      start_period: 30s

  # Ends TLS, and takes in slow requests. It runs if .env has COMPOSE_PROFILES=proxy.
  proxy:
    image: nginx:1.28
    profiles: [proxy]
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
      - ./tls:/tls:ro
    security_opt: ["no-new-privileges:true"]
    depends_on: [web]
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://localhost/healthz"]
      interval: 30s
      start_period: 30s

  # Checks, reports and mail, each in processes of its own. "--scale worker=N" adds capacity.
  worker:
    <<: *iceprop
    command: [iceprop, service, worker, --queue, quick, --processes, "2"]

  # Re-screening, optimisation and load records.
  long-worker:
    <<: *iceprop
    command: [iceprop, service, worker, --queue, long]
    # Niceness counts only within a container. This is a tenth of the usual share.
    cpu_shares: 102

  sweeper:
    <<: *iceprop
    command: [iceprop, service, sweeper]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: iceprop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?random letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, iceprop]
      interval: 5s
      retries: 12

  # It keeps nothing on disk: the database knows every job, and the sweeper sends them again.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?random letters and digits}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?random letters and digits}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 12

volumes:
  data:
  postgres:

# Two servers on one PostgreSQL. docs/installing.md says how to make ./tokens and ./.env.

x-server: &server
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    MUSTER_DATA: postgresql://muster@database/muster
    PGPASSWORD: ${DATABASE_PASSWORD:?put it in docker/.env}
  secrets: [tokens]
  depends_on:
    database:
      condition: service_healthy
  restart: unless-stopped
  # Open requests have 20 seconds to finish.
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  first:
    <<: *server
    ports: ["127.0.0.1:8081:8080"]

  second:
    <<: *server
    ports: ["127.0.0.1:8082:8080"]

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: muster
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?put it in docker/.env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that sets up a new database answers on the socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=muster]
      interval: 2s
      retries: 30
    restart: unless-stopped

secrets:
  tokens:
    file: ./tokens

volumes:
  database:

# PostGIS and RabbitMQ on loopback. scripts/servers uses this file where the packages are
# missing and a Docker engine is running. By hand:
#   SERVERS_PASSWORD=... docker compose -f deploy/compose.yaml up --detach --wait
# With "--profile worker" before "up", it also builds and runs a worker.
services:
  postgres:
    image: postgis/postgis:17-3.5
    restart: unless-stopped
    environment:
      POSTGRES_DB: hydrants
      POSTGRES_USER: dispatch
      POSTGRES_PASSWORD: ${SERVERS_PASSWORD:?choose a password}
    command: [postgres, -c, max_connections=300]
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the image first runs a temporary server on its socket alone.
      test: [CMD, pg_isready, -q, -h, 127.0.0.1, -U, dispatch, -d, hydrants]
      interval: 2s
      retries: 60

  rabbitmq:
    image: rabbitmq:4.1-management
    restart: unless-stopped
    # The node keeps its data under its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: dispatch
      RABBITMQ_DEFAULT_PASS: ${SERVERS_PASSWORD:?choose a password}
    ports:
      - "127.0.0.1:${AMQP_PORT:-5672}:5672"
      - "127.0.0.1:${MANAGEMENT_PORT:-15672}:15672"
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/5672"]
      interval: 2s
      retries: 60

  worker:
    profiles: [worker]
    build: { context: .., dockerfile: deploy/Dockerfile }
    restart: unless-stopped
    stop_grace_period: 20s
    environment:
      ConnectionStrings__Postgres: Host=postgres;Database=hydrants;Username=dispatch;Password=${SERVERS_PASSWORD:?choose a password}
      ConnectionStrings__RabbitMq: amqp://dispatch:${SERVERS_PASSWORD:?choose a password}@rabbitmq
      Planning__TimeZone: ${Planning__TimeZone:-}
    ports: ["127.0.0.1:${HTTP_PORT:-8080}:8080"]
    volumes: ["${DATA_FOLDER:-../samples/town}:/data:ro"]
    depends_on: [postgres, rabbitmq]

volumes:
  postgres:
  rabbitmq:

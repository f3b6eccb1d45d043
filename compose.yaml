# Millrace with PostgreSQL, Temporal's production server and RabbitMQ. docs/operate/scaling.md says what goes in `.env`.
name: millrace

x-role: &role
  build: .
  init: true
  restart: unless-stopped
  # A role lets its calls in flight end, and a step's timeout can be ten minutes. An idle role stops at once.
  stop_grace_period: 12m
  env_file: .env
  environment:
    DATABASE_URL: postgres://millrace:${POSTGRES_PASSWORD:?set it in .env}@postgres/millrace
    TEMPORAL_ADDRESS: temporal:7233
    AMQP_URL: amqp://millrace:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq
    AMQP_PUBLIC_URL: ${AMQP_PUBLIC_URL:-amqp://localhost:5672}
    MILLRACE_SECRET: ${MILLRACE_SECRET:?set it in .env}
    MILLRACE_MASTER_KEY: ${MILLRACE_MASTER_KEY:?set it in .env}
    MILLRACE_PUBLIC_URL: ${MILLRACE_PUBLIC_URL:-http://localhost:3000}
  volumes:
    - files:/data/files
  depends_on:
    postgres: { condition: service_healthy }
    rabbitmq: { condition: service_started }
    temporal-namespace: { condition: service_completed_successfully }

x-temporal-tools: &temporal-tools
  image: temporalio/admin-tools:1.32.0
  volumes:
    - ./docker:/setup:ro

services:
  web:
    <<: *role
    ports:
      - 127.0.0.1:3000:3000
    healthcheck:
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:3000/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      start_period: 60s

  worker:
    <<: *role
    command: [worker]

  bridge:
    <<: *role
    command: [bridge]

  postgres:
    image: postgres:18
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    shm_size: 256mb
    environment:
      POSTGRES_USER: millrace
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # By TCP, since the server that makes the database at the first start answers on the socket alone.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, millrace]
      interval: 2s
      retries: 60

  rabbitmq:
    image: rabbitmq:3.13-management
    restart: unless-stopped
    # Its data is kept under this name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: millrace
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD}
    ports:
      - 127.0.0.1:5672:5672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
      - ./docker/rabbitmq.conf:/etc/rabbitmq/conf.d/50-millrace.conf:ro

  temporal-schema:
    <<: *temporal-tools
    command: [sh, /setup/temporal-schema.sh]
    environment:
      SQL_HOST: postgres
      SQL_PORT: 5432
      SQL_USER: millrace
      SQL_PASSWORD: ${POSTGRES_PASSWORD}
    depends_on:
      postgres: { condition: service_healthy }

  # It asks for no password, so it publishes no port.
  temporal:
    image: temporalio/server:1.32.0
    restart: unless-stopped
    environment:
      DB: postgres12
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: millrace
      POSTGRES_PWD: ${POSTGRES_PASSWORD}
      # Fixed at the first start.
      NUM_HISTORY_SHARDS: 16
      DYNAMIC_CONFIG_FILE_PATH: /setup/temporal-settings.yaml
      LOG_LEVEL: warn
      TEMPORAL_ALLOW_NO_AUTH: "true"
      TEMPORAL_VERSION_CHECK_DISABLED: "1"
    volumes:
      - ./docker:/setup:ro
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  temporal-namespace:
    <<: *temporal-tools
    command: [sh, /setup/temporal-namespace.sh]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_NAMESPACE: ${TEMPORAL_NAMESPACE:-default}
    depends_on:
      temporal: { condition: service_started }

volumes:
  files:
  postgres:
  rabbitmq:

# Put DOMAIN and POSTGRES_PASSWORD in .env, then: docker compose up -d
services:
  league:
    build: .
    init: true
    restart: unless-stopped
    env_file: .env
    environment:
      DATABASE_URL: postgres://league:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/league
      ROOT_URL: https://${DOMAIN:?Set DOMAIN in .env}
      TRUSTED_PROXIES: "1"
      HOST: 0.0.0.0
      PORT: "3000"
      DATA_DIR: /data
    volumes:
      - league:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: league
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "league"]
      interval: 5s
      retries: 20

  caddy:
    image: caddy:2
    restart: unless-stopped
    command: caddy reverse-proxy --from ${DOMAIN} --to league:3000
    ports:
      - "80:80"
      - "443:443"
    volumes:
      - caddy:/data
    depends_on:
      league:
        condition: service_healthy

volumes:
  league:
  postgres:
  caddy:

# Three replicas behind HAProxy, on localhost:8080:
#   docker compose -f server/deploy/compose.yaml up --build
services:
  splined:
    build: ../..
    image: splined
    environment:
      SPLINED_MAX_MEMORY: 512MiB
      SPLINED_MAX_BUFFERED: 128MiB
      SPLINED_MAX_CONNECTIONS: "2048"
      SPLINED_DRAIN_MS: "2000" # HAProxy checks each second
    stop_grace_period: 40s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    deploy:
      replicas: 3
      resources:
        limits: { cpus: "2", memory: 2560M }

  proxy:
    image: haproxy:lts
    depends_on: [splined]
    restart: unless-stopped
    ports:
      - "127.0.0.1:8080:8080"
      # - "443:8443"
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
      # - ./site.pem:/run/site.pem:ro
    # For TLS, put the certificate and its key in site.pem, and uncomment these and the lines above.
    # environment:
    #   TLS_PEM: /run/site.pem

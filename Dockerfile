FROM debian:trixie-slim AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        gcc libc6-dev libjansson-dev libmicrohttpd-dev make zlib1g-dev
WORKDIR /source
COPY Makefile ./
COPY make make
COPY geometry geometry
COPY api api
COPY server server
RUN make -j"$(nproc)" LDFLAGS=-s install PREFIX=/usr/local

FROM debian:trixie-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends libjansson4 libmicrohttpd12t64 zlib1g \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /usr/local/bin/splined /usr/local/bin/splined

# The id is a number, so that Kubernetes can tell that it is not root's.
USER 65532:65532
ENV SPLINED_HOST=0.0.0.0
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=2s CMD ["splined", "health"]
ENTRYPOINT ["splined"]

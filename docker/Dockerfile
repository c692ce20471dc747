# Build from the repository's root: docker compose -f docker/compose.yaml up --build
FROM golang:1.26.8-bookworm

RUN apt-get update \
 && apt-get install --yes --no-install-recommends "python3-venv=3.11.*" \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 1000 --create-home learner \
 && install -d -o learner /opt/mollify /opt/mollify/src /work

# All that is installed lives outside the home folder, where no mount can hide it.
ENV XDG_CACHE_HOME=/opt/mollify/cache \
    GOPATH=/opt/mollify/go \
    PATH=/opt/mollify/go/bin:$PATH

USER 1000
WORKDIR /opt/mollify/src
COPY --chown=1000 . .
# The container runs as the owner of the mounted folder, who may be anyone.
RUN GOWORK=off go install ./cmd/mollify \
 && mollify lab --prepare \
 && chmod -R a+rwX /opt/mollify

ENV HOME=/tmp
WORKDIR /work
EXPOSE 8888
ENTRYPOINT ["/bin/sh", "/opt/mollify/src/docker/start.sh"]
CMD ["mollify", "lab", "/work", "--listen", "0.0.0.0", "--port", "8888", "--no-browser"]

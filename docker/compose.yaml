services:
  lab:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    # The mounted folder must be writable by this user.
    user: "${MOLLIFY_USER:-1000:1000}"
    init: true
    ports:
      - "127.0.0.1:8888:8888"
    volumes:
      - type: bind
        source: ./work
        target: /work
        bind:
          # Docker would make a missing folder as root.
          create_host_path: false

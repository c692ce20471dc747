services:
  lab:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    # From root, start.sh changes to the owner of the mounted folder.
    user: "${MOLLIFY_USER:-0:0}"
    init: true
    ports:
      - "127.0.0.1:8888:8888"
    volumes:
      # z labels the folder for SELinux, and does nothing elsewhere.
      - ./work:/work:z

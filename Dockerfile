# docs/installing.md says how to run this, with a radio on USB too, and what has been tried of it.
ARG NODE_IMAGE=node:20-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /opt/waveloom
# Apart from the set-up, which would go on without them.
COPY scripts/system-packages scripts/
RUN scripts/system-packages compiler fftw
COPY . .
RUN scripts/setup && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

# No compiler is needed here: the build holds the kernels for every instruction set.
FROM ${NODE_IMAGE}
WORKDIR /opt/waveloom
COPY scripts/system-packages scripts/
RUN scripts/system-packages fftw radios && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/waveloom/package.json /opt/waveloom/LICENSE ./
COPY --from=build /opt/waveloom/node_modules node_modules
COPY --from=build /opt/waveloom/native-bindings native-bindings
COPY --from=build /opt/waveloom/config config
COPY --from=build /opt/waveloom/deploy deploy
COPY --from=build /opt/waveloom/dist dist
RUN ln -s /opt/waveloom/dist/cli/main.js /usr/local/bin/waveloom && install -d -o node -g node /data

# The base image's user "node", by number, so that an orchestrator can tell that it is not root.
USER 1000:1000
WORKDIR /data
VOLUME /data
EXPOSE 7373
HEALTHCHECK --start-period=30s --timeout=10s CMD ["node", "/opt/waveloom/deploy/health-check.js"]

# USB: docker run -v /dev/bus/usb:/dev/bus/usb --device-cgroup-rule 'c 189:* rmw' --group-add GID ...
# A USRP B2xx also needs its images: -v FOLDER:/usr/share/uhd/images:ro
# The daemon refuses this address unless it is given WAVELOOM_TOKEN.
ENTRYPOINT ["waveloom"]
CMD ["serve", "--host", "0.0.0.0", "--data-dir", "/data"]

# One image for every role: `web`, `worker` and `bridge`. See docs/operate/scaling.md.
FROM node:24-bookworm-slim AS build
WORKDIR /opt/millrace
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --no-audit --no-fund
COPY . .
# Python's snapshot is made at its first use, and is all that a role writes here.
RUN node cli/millrace.mjs build && rm -rf .next/cache && install -d -o node .build/python

FROM node:24-bookworm-slim
# The worker checks Temporal's certificate against the system's authorities. Chromium is for the browser node.
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates chromium fonts-liberation \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data /data/files
COPY --from=build /opt/millrace /opt/millrace
# The pinned Node.js comes first, so that no launcher stays beside each role.
ENV PATH=/opt/millrace/node_modules/node/bin:$PATH MILLRACE_FILES=/data/files
# As `millrace start` runs its roles. See docs/operate/scaling.md.
ENV NODE_OPTIONS="--v8-pool-size=0 --max-semi-space-size=16" MALLOC_ARENA_MAX=2 MALLOC_MMAP_THRESHOLD_=131072
USER node
WORKDIR /data
EXPOSE 3000
ENTRYPOINT ["node", "/opt/millrace/cli/millrace.mjs"]
CMD ["web", "--host", "0.0.0.0"]

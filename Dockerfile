FROM node:22-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN npm run build && npm pack --ignore-scripts && npm prune --omit=dev --ignore-scripts \
  && mkdir /app && tar -xzf folding-league-*.tgz -C /app --strip-components=1 && mv node_modules /app/

FROM node:22-bookworm-slim
COPY --from=build /app /app
RUN chmod +x /app/dist/cli/main.js && ln -s /app/dist/cli/main.js /usr/local/bin/folding-league \
  && install -d -o node -g node /data
USER node
WORKDIR /data
ENV HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["folding-league"]
CMD ["start"]

# From the top of the repository:
#   docker build -f deploy/Dockerfile -t hydrant-dispatch .
FROM node:22-slim AS console
WORKDIR /source/web
COPY web/package.json web/package-lock.json web/.npmrc ./
RUN npm ci --omit=dev
COPY web/ ./
RUN node build.js

# With no web/ beside it, the .NET build embeds the console as it finds it.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS program
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src/ src/
COPY --from=console /source/artifacts/console/ artifacts/console/
RUN dotnet publish src/Worker --output /app

# The "extra" image has the time zones, which the hour of the model and the nightly schedule need.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled-extra
COPY --from=program /app /app

# Inside the container it must listen on every interface. Publish the port to loopback, or to a proxy that adds TLS.
ENV ASPNETCORE_URLS=http://+:8080 ASPNETCORE_HTTP_PORTS=
EXPOSE 8080
USER $APP_UID

# Mount appsettings.json and the files to import here.
WORKDIR /data
ENTRYPOINT ["dotnet", "/app/hydrant-dispatch.dll"]
CMD ["serve"]

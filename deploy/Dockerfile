# From the repository's root: docker build --file deploy/Dockerfile --tag ist .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/IstPlatform.Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN ln -s /app/ist /usr/local/bin/ist && install --directory --owner=1654 --group=1654 --mode=700 /var/lib/ist

# The base image's user "app", by number so that Kubernetes can see that it is not root.
USER 1654:1654

# It holds the key that signs seals. The ledger is in the PostgreSQL that IST_DATABASE names.
ENV IST_DATA=/var/lib/ist
# The list of trusted engines and the installed models must outlast the container too.
ENV IST_TRUSTED_ENGINES=/var/lib/ist/trusted-engines IST_MODELS=/var/lib/ist/models

# gRPC, HTTP, and the port for other silos.
EXPOSE 5080 5081 11111
ENTRYPOINT ["ist"]
CMD ["--help"]

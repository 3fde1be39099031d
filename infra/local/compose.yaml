# Storage and Service Bus on this machine; docs/local-azure.md has the steps.
name: serverlessml
services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    command: >-
      azurite --blobHost 0.0.0.0 --queueHost 0.0.0.0 --tableHost 0.0.0.0
      --location /data --skipApiVersionCheck --disableTelemetry
    ports:
      - 127.0.0.1:10000-10002:10000-10002
    volumes:
      - storage:/data

  servicebus:
    image: mcr.microsoft.com/azure-messaging/servicebus-emulator:latest
    depends_on: [sql]
    ports:
      - 127.0.0.1:5672:5672
    volumes:
      - ./servicebus.json:/ServiceBus_Emulator/ConfigFiles/Config.json:ro
    environment:
      SQL_SERVER: sql
      ACCEPT_EULA: ${ACCEPT_EULA:?Set ACCEPT_EULA=Y to accept the licences of the emulator and of SQL Server}
      MSSQL_SA_PASSWORD: ${SQL_PASSWORD:?Set SQL_PASSWORD to 8 or more capitals, small letters and digits}

  sql:
    image: mcr.microsoft.com/mssql/server:2022-latest
    environment:
      ACCEPT_EULA: ${ACCEPT_EULA}
      MSSQL_SA_PASSWORD: ${SQL_PASSWORD}

volumes:
  storage:

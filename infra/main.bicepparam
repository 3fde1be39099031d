using 'main.bicep'

var stages = {
  dev: loadJsonContent('stages/dev.json')
  prod: loadJsonContent('stages/prod.json')
}

param environmentName = readEnvironmentVariable('AZURE_ENV_NAME')
param location = readEnvironmentVariable('AZURE_LOCATION')
param stage = stages[readEnvironmentVariable('SERVERLESSML_STAGE', 'dev')]
param alertEmail = readEnvironmentVariable('SERVERLESSML_ALERT_EMAIL', '')
param consoleClientId = readEnvironmentVariable('SERVERLESSML_CONSOLE_CLIENT_ID', '')

# The Windows twin of subscribe.sh.
$again = 'then run `azd hooks run postdeploy`'

if (Get-Command az -ErrorAction SilentlyContinue) {
  az account show --subscription $env:AZURE_SUBSCRIPTION_ID --output none
}
if ($LASTEXITCODE -ne 0) {
  [Console]::Error.WriteLine("This step needs the Azure CLI. Install it, run ``az login``, $again.")
  exit 1
}

foreach ($attempt in 1..20) {
  $failure = az deployment group create --name subscription --template-file "$PSScriptRoot/../subscription.bicep" `
    --subscription $env:AZURE_SUBSCRIPTION_ID --resource-group $env:AZURE_RESOURCE_GROUP `
    --parameters "name=$env:SERVERLESSML_NAME" --only-show-errors --output none 2>&1
  if ($LASTEXITCODE -eq 0) {
    'Dropped files now start training.'
    exit 0
  }
  [Console]::Error.WriteLine("Waiting for the app to start (attempt $attempt of 20).")
  Start-Sleep -Seconds 15
}

[Console]::Error.WriteLine(("$failure" -replace 'code=[^&" ]*', 'code=...'))
[Console]::Error.WriteLine("The app could not be subscribed to dropped files. Mend the cause above, $again.")
exit 1

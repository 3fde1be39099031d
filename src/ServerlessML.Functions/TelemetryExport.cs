using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using ServerlessML.Azure.Identity;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Functions;

internal static class TelemetryExport
{
    public const string ConnectionSetting = "APPLICATIONINSIGHTS_CONNECTION_STRING";
    public const string AuthenticationSetting = "APPLICATIONINSIGHTS_AUTHENTICATION_STRING";

    /// <summary>Sends logs, traces and metrics to Application Insights. Without it, logs go to the host.</summary>
    public static void ExportTelemetry(this IHostApplicationBuilder builder)
    {
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter(PipelineTelemetry.Name, LogLevel.Information);
        if (string.IsNullOrEmpty(builder.Configuration[ConnectionSetting]))
        {
            return;
        }

        var usesIdentity = builder.Configuration[AuthenticationSetting] is not null;
        builder.Services.AddOpenTelemetry()
            .UseFunctionsWorkerDefaults()
            .WithTracing(tracing => tracing.AddSource(PipelineTelemetry.Name))
            .WithMetrics(metrics => metrics.AddMeter(PipelineTelemetry.Name))
            .UseAzureMonitorExporter(exporter => exporter.Credential = usesIdentity ? AzureIdentity.Default : null);
    }
}

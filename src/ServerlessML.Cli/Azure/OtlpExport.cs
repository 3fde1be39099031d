using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Cli.Azure;

/// <summary>Sends the traces and metrics of <c>serve</c> to the collector that the standard variables name.</summary>
internal static class OtlpExport
{
    /// <summary>Null when no collector is named. Disposing of it sends what is still held.</summary>
    public static IDisposable? Start() =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")) ? null : Create();

    // Apart, so that OpenTelemetry is loaded only when it is wanted.
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Performance", "CA1859", Justification = "Naming the type would load its library.")]
    private static IDisposable Create() => OpenTelemetrySdk.Create(telemetry => telemetry
        .ConfigureResource(resource => resource.AddService("serverlessml").AddEnvironmentVariableDetector())
        .WithTracing(tracing => tracing.AddSource(PipelineTelemetry.Name).AddOtlpExporter())
        .WithMetrics(metrics => metrics.AddMeter(PipelineTelemetry.Name).AddOtlpExporter()));
}

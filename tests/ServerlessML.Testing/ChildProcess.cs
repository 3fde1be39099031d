using System.Collections.Concurrent;
using System.Diagnostics;

namespace ServerlessML.Testing;

/// <summary>A process whose output is collected, and which is killed when it is disposed of.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> errors = new();

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    public string Transcript => $"{Output}\n{Errors}";

    /// <summary>Gives the process its input, waits for it to end, and returns its exit code.</summary>
    public async Task<int> FinishAsync(string input = "")
    {
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        return process.ExitCode;
    }

    /// <summary>Waits until the process has printed the text, and fails at once if it ends without.</summary>
    public async Task WaitForAsync(string text)
    {
        await Eventually.TrueAsync(() => process.HasExited || HasPrinted(text), $"the process prints '{text}'");
        if (!HasPrinted(text))
        {
            await process.WaitForExitAsync();
        }

        if (!HasPrinted(text))
        {
            throw new InvalidOperationException($"The process ended before it printed '{text}':\n{Transcript}");
        }
    }

    /// <summary>As `kill -9`: the process gets no chance to clean up.</summary>
    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private bool HasPrinted(string text) => Transcript.Contains(text, StringComparison.Ordinal);

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }
}

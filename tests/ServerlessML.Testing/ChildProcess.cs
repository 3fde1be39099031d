using System.Collections.Concurrent;
using System.Diagnostics;

namespace ServerlessML.Testing;

/// <summary>A process whose output is collected, and which is killed when it is disposed of.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => Keep(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Keep(_errors, line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    public string Transcript => $"{Output}\n{Errors}";

    /// <summary>Gives the process its input, waits for it to end, and returns its exit code.</summary>
    public async Task<int> FinishAsync(string input = "")
    {
        await _process.StandardInput.WriteAsync(input);
        _process.StandardInput.Close();
        await _process.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        return _process.ExitCode;
    }

    /// <summary>Waits until the process has printed the text, and fails at once if it ends without.</summary>
    public async Task WaitForAsync(string text)
    {
        await Eventually.TrueAsync(() => _process.HasExited || HasPrinted(text), $"the process prints '{text}'");
        if (!HasPrinted(text))
        {
            await _process.WaitForExitAsync();
        }

        if (!HasPrinted(text))
        {
            throw new InvalidOperationException($"The process ended before it printed '{text}':\n{Transcript}");
        }
    }

    /// <summary>As `kill -9`: the process gets no chance to clean up.</summary>
    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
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

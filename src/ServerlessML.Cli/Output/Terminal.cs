using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ServerlessML.Cli.Output;

/// <summary>Results go to standard output, and all else to standard error. Both are UTF-8.</summary>
/// <param name="width">That of the window which shows standard output; null when it is a file or a pipe.</param>
internal sealed class Terminal(Stream input, Stream output, Stream error, int? width = null)
{
    private const int UsualWidth = 80;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Input => input;

    /// <summary>The bytes under <see cref="Out"/>, for results in bulk.</summary>
    public Stream Output => output;

    /// <summary>As <see cref="Output"/>, but a write fails when nobody reads it, for what must not be lost.</summary>
    public Stream Handover => (IsConsole ? field ??= OpenPipe() : null) ?? output;

    /// <summary>Writes as it is told, so what comes from a user goes through <see cref="WriteLine"/> instead.</summary>
    public TextWriter Out { get; } = Writer(output);

    public TextWriter Error { get; } = Writer(error);

    public bool IsWindow => width is not null;

    private bool IsConsole { get; init; }

    private int Width => width is > 20 ? width.Value : UsualWidth;

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        var width = Console.IsOutputRedirected ? (int?)null : Console.WindowWidth;
        return new Terminal(
            Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.OpenStandardError(), width)
        {
            IsConsole = true,
        };
    }

    public void WriteLine(string text = "") => Out.WriteLine(PlainText.Lines(text));

    /// <summary>Prose, broken between words to fit the width.</summary>
    public void WriteParagraph(string text, int indent = 0)
    {
        foreach (var line in PlainText.Wrap(PlainText.Line(text), Width - indent))
        {
            Out.WriteLine(new string(' ', indent) + line);
        }
    }

    /// <summary>As <see cref="Out"/>, but buffered until it is disposed of.</summary>
    public TextWriter OpenBulkWriter() => new StreamWriter(output, Utf8, 1 << 16, leaveOpen: true);

    public void WriteJson(ReadOnlySpan<byte> json)
    {
        output.Write(json);
        output.Write("\n"u8);
        output.Flush();
    }

    /// <summary>Columns of numbers are aligned to the right, and long cells wrap.</summary>
    public void WriteTable(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows) =>
        Out.Write(TextTable.Render(headers, [.. rows], Width));

    public void Note(string text) => Error.WriteLine(PlainText.Lines(PlainText.WithoutSecrets(text)));

    public void Warn(string text) => Note($"warning: {text}");

    public void Fail(string text) => Note($"error: {text}");

    /// <summary>Standard output, if it is a pipe. The console's own stream hides that a pipe has broken.</summary>
    private static FileStream? OpenPipe()
    {
        if (OperatingSystem.IsWindows())
        {
            return null;
        }

        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? null : stream;
    }

    private static TextWriter Writer(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, Utf8) { AutoFlush = true });
}

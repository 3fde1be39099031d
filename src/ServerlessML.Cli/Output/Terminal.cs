using System.Text;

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

    /// <summary>Writes as it is told, so what comes from a user goes through <see cref="WriteLine"/> instead.</summary>
    public TextWriter Out { get; } = Writer(output);

    public TextWriter Error { get; } = Writer(error);

    public bool IsWindow => width is not null;

    private int Width => width is > 20 ? width.Value : UsualWidth;

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        return new Terminal(
            Console.OpenStandardInput(),
            Console.OpenStandardOutput(),
            Console.OpenStandardError(),
            Console.IsOutputRedirected ? null : Console.WindowWidth);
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

    private static TextWriter Writer(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, Utf8) { AutoFlush = true });
}

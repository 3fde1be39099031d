using System.Collections.Concurrent;
using ServerlessML.Pipeline.Telemetry;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ServerlessML.Cli.Output;

/// <summary>
/// A bar that is redrawn until it is disposed of, and then leaves no trace. Notes and warnings appear above it.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int MaxBarWidth = 24;
    private const int ColumnsPerBarCell = 4;

    // The gap after the bar, the ellipsis, and a last column that would make some terminals wrap.
    private const int CaptionMargin = 3;

    // Work that is quicker than this shows no bar.
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(125);

    private readonly Terminal _terminal;
    private readonly int _width;
    private readonly TimeProvider _time;
    private readonly long _start;
    private readonly ConcurrentQueue<string> _notes = new();
    private readonly ManualResetEventSlim _done = new();
    private readonly Thread _drawing;
    private volatile WorkProgress _latest = new("Starting");

    public ProgressBar(Terminal terminal, int width, TimeProvider time)
    {
        _terminal = terminal;
        _width = width;
        _time = time;
        _start = time.GetTimestamp();
        terminal.DivertNotes(_notes.Enqueue);

        // Learners can occupy every thread of the pool.
        _drawing = new Thread(Draw) { IsBackground = true };
        _drawing.Start();
    }

    private int BarWidth => Math.Min(MaxBarWidth, _width / ColumnsPerBarCell);

    public void Report(WorkProgress progress)
    {
        if (progress.Kind == ProgressKind.Note)
        {
            _terminal.Note(progress.Text);
        }
        else
        {
            _latest = progress;
        }
    }

    public void Dispose()
    {
        _done.Set();
        _drawing.Join();
        _done.Dispose();
        _terminal.DivertNotes(to: null);
        WriteNotes(_terminal.Error.WriteLine);
    }

    private void Draw()
    {
        if (_done.Wait(Delay))
        {
            return;
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            Out = new AnsiConsoleOutput(_terminal.Error),
        });
        console.Profile.Width = _width;
        try
        {
            console.Progress()
                .AutoRefresh(false)
                .AutoClear(true)
                .Columns(new ProgressBarColumn { Width = BarWidth }, new CaptionColumn())
                .Start(context => Animate(console, context));
        }
        catch (IOException)
        {
            // The window has gone, which is no reason to end the work.
        }
    }

    private void Animate(IAnsiConsole console, ProgressContext context)
    {
        var task = context.AddTask(Caption(_latest), maxValue: 1);
        do
        {
            // Text, unlike Markup, gives square brackets no meaning.
            WriteNotes(note => console.Write(new Text(note + Environment.NewLine)));
            var progress = _latest;
            task.Description = Caption(progress);
            task.IsIndeterminate = progress.Share is null;
            task.Value = progress.Share ?? 0;
            context.Refresh();
        }
        while (!_done.Wait(FrameInterval));
    }

    // What may be cut off comes last.
    private string Caption(WorkProgress progress)
    {
        var best = progress.Best is null ? "" : $"best {progress.Best}  ";
        var caption = $"{ProgressDisplay.Format(_time.GetElapsedTime(_start))}  {best}{PlainText.Line(progress.Text)}";
        var room = Math.Max(1, _width - BarWidth - CaptionMargin);
        return PlainText.Shorten(caption, room, ellipsis: "…");
    }

    private void WriteNotes(Action<string> write)
    {
        while (_notes.TryDequeue(out var note))
        {
            write(note);
        }
    }

    private sealed class CaptionColumn : ProgressColumn
    {
        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Text(task.Description);
    }
}

using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Cli.Tests.Output;

public sealed class ProgressTests : IDisposable
{
    private const string ShowCursor = "\e[?25h";

    private readonly Tool _tool = new();
    private readonly MemoryStream _screen = new();
    private readonly FakeTimeProvider _time = new();

    private string Screen => Encoding.UTF8.GetString(_screen.ToArray());

    private Terminal Terminal => field ??= new(Stream.Null, Stream.Null, _screen);

    public void Dispose()
    {
        _tool.Dispose();
        _screen.Dispose();
    }

    [Fact]
    public async Task A_pipe_gets_plain_lines_with_the_best_score_of_the_leaderboard()
    {
        var ran = await _tool.TrainTicketsAsync(null, "--learner", "logistic", "--learner", "naive-bayes", "--json");

        var best = Formats.Score(ran.Json.Items("leaderboard").Max(entry => entry.Number("score")));
        Assert.Matches(@"Trying 2 of 2: .* \[\d+:\d\d", ran.Error);
        Assert.Matches($@"the winner \[\d+:\d\d, best so far AUC {Regex.Escape(best)}\]", ran.Error);
        Assert.DoesNotContain('\e', ran.Error);
    }

    [Fact]
    public async Task A_window_leaves_standard_output_to_the_json()
    {
        _tool.IsAttended = true;

        var ran = await _tool.TrainTicketsAsync(null, "--json");

        Assert.True(ran.Json.Is("promoted"));
        Assert.DoesNotMatch(@"\[\d+:\d\d", ran.Error);
    }

    [Fact]
    public void Within_a_step_a_pipe_gets_a_line_only_now_and_then()
    {
        var lines = new ProgressLines(Terminal, _time);

        lines.Report(new("Reading"));
        lines.Report(new("Reading: 1", Kind: ProgressKind.Tick));
        _time.Advance(TimeSpan.FromMinutes(61));
        lines.Report(new("Reading: 2", Kind: ProgressKind.Tick));
        lines.Report(new("Reading: 3", Kind: ProgressKind.Tick));

        Assert.Equal("Reading [0:00]\nReading: 2 [1:01:00]\n", Screen.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task The_bar_shows_time_and_score_keeps_names_as_text_and_loses_no_warning()
    {
        using (var bar = new ProgressBar(Terminal, width: 80, _time))
        {
            _time.Advance(TimeSpan.FromSeconds(65));
            bar.Report(new($"[red]\e[2J{new string('x', 200)}", Share: 0.5) { Best = "AUC 0.9" });
            Terminal.Warn("[first]");
            await Eventually.TrueAsync(() => Screen.Contains("1:05  best AUC 0.9  [red]\uFFFD[2Jxx"));
            Terminal.Warn("last");
        }

        Assert.Contains("warning: [first]", Screen);
        Assert.Contains("warning: last", Screen);
        Assert.Contains("x…", Screen);
        Assert.Contains(ShowCursor, Screen);
    }

    [Fact]
    public void Predicting_tells_of_both_passes_over_its_file()
    {
        List<WorkProgress> reports = [];
        using var file = new PredictionProgress(new MemoryStream(new byte[100]), "a.csv", reports.Add);

        file.ReadExactly(new byte[100]);
        file.Position = 0;
        file.ReadExactly(new byte[25]);

        Assert.Equal(["Reading a.csv: 100%", "Predicting a.csv: 25%"], reports.Select(report => report.Text));
    }
}

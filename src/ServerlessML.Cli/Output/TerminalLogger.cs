using Microsoft.Extensions.Logging;

namespace ServerlessML.Cli.Output;

/// <param name="clock">Given for a process that runs for long, whose lines then carry the time.</param>
internal sealed class TerminalLogger(Terminal terminal, Func<LogLevel, bool> isEnabled, TimeProvider? clock = null)
    : ILogger
{
    /// <summary>The names of events to leave out, whatever their level.</summary>
    public IReadOnlyList<string> HiddenEvents { get; init; } = [];

    public static TerminalLogger ForWarnings(Terminal terminal) => new(terminal, level => level >= LogLevel.Warning);

    /// <summary>Leaves out errors, because the command that waits for the run reports its failure itself.</summary>
    public static TerminalLogger ForRun(Terminal terminal) => new(terminal, level => level == LogLevel.Warning);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => isEnabled(logLevel);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel) && !HiddenEvents.Contains(eventId.Name))
        {
            var time = clock is null ? "" : $"{clock.GetUtcNow():u} ";
            var level = logLevel switch
            {
                >= LogLevel.Error => "error: ",
                LogLevel.Warning => "warning: ",
                _ => "",
            };
            terminal.Note(time + level + formatter(state, exception));
        }
    }
}

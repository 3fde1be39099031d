using System.CommandLine;
using ServerlessML.Cli.Output;

namespace ServerlessML.Cli.Commands;

internal static class CommandList
{
    /// <summary>In the order of the help page.</summary>
    public static IEnumerable<Command> Create(Terminal terminal) =>
    [
        DemoCommand.Create(terminal),
        TrainCommand.Create(terminal),
        PredictCommand.Create(terminal),
        EvaluateCommand.Create(terminal),
        ScoreCommand.Create(terminal),
        ProfileCommand.Create(terminal),
        InitCommand.Create(terminal),
        ServeCommand.Create(terminal),
        DropCommand.Create(terminal),
        SendCommand.Create(terminal),
        EscalationsCommand.Create(terminal),
        DeadLettersCommand.Create(terminal),
        CasesCommand.Create(terminal),
        OutcomesCommand.Create(terminal),
        ForgetCommand.Create(terminal),
        MonitorCommand.Create(terminal),
        BacktestCommand.Create(terminal),
        RunsCommand.Create(terminal),
        ModelsCommand.Create(terminal),
        PromoteCommand.Create(terminal),
        RollbackCommand.Create(terminal),
        ThresholdCommand.Create(terminal),
        ExportCommand.Create(terminal),
        DeleteCommand.Create(terminal),
        FetchCommand.Create(terminal),
        HelpCommand.Create(),
    ];
}

using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Telemetry;

/// <summary>
/// Every log event. None takes an exception, whose message could quote a cell: see <see cref="Faults.Describe"/>.
/// </summary>
internal static partial class Logs
{
    [LoggerMessage(1, LogLevel.Information, "Run {Run}: {Activity} {Index} started")]
    public static partial void ActivityStarted(this ILogger logger, string run, string activity, int index);

    [LoggerMessage(2, LogLevel.Information, "Run {Run}: {Activity} {Index} finished")]
    public static partial void ActivityFinished(this ILogger logger, string run, string activity, int index);

    [LoggerMessage(3, LogLevel.Warning, "Run {Run}: {Activity} {Index} was interrupted: {Cause}")]
    public static partial void ActivityInterrupted(
        this ILogger logger, string run, string activity, int index, string cause);

    [LoggerMessage(4, LogLevel.Information, "Version {Version} of {Model} is live ({Reason}), from run {Run}")]
    public static partial void VersionLive(
        this ILogger logger, int version, ModelName model, string? reason, string run);

    [LoggerMessage(5, LogLevel.Information, "Run {Run} of {Model} gave way to newer files")]
    public static partial void RunSuperseded(this ILogger logger, string run, ModelName model);

    [LoggerMessage(6, LogLevel.Error, "Run {Run} of {Model} failed ({Code}); `serverlessml runs` shows the cause")]
    public static partial void RunFailed(this ILogger logger, string run, ModelName model, string code);

    [LoggerMessage(7, LogLevel.Error, "Run {Run} stopped and could not record why: {Cause}")]
    public static partial void RunLost(this ILogger logger, string run, string cause);

    [LoggerMessage(8, LogLevel.Warning, "Cannot look at the drops for now: {Cause}")]
    public static partial void DropsUnreadable(this ILogger logger, string cause);

    [LoggerMessage(9, LogLevel.Warning, "Files in drops/ outside a model's folder are passed over. {Rule}")]
    public static partial void StrayDrops(this ILogger logger, string rule);

    [LoggerMessage(10, LogLevel.Information, "Run {Run} of {Model} began, on {Files}")]
    public static partial void RunBegan(this ILogger logger, string run, ModelName model, string files);

    [LoggerMessage(11, LogLevel.Information, "Version {Version} of {Model} is held back ({Reason}), from run {Run}")]
    public static partial void VersionHeldBack(
        this ILogger logger, int version, ModelName model, string? reason, string run);

    [LoggerMessage(12, LogLevel.Information, "Run {Run} of {Model} repeats version {Version}, which is {State}")]
    public static partial void RunUnchanged(
        this ILogger logger, string run, ModelName model, int version, string state);

    [LoggerMessage(
        13,
        LogLevel.Information,
        "Version {Version} of {Model} has warnings ({Codes}); `serverlessml runs {Run}` shows them")]
    public static partial void VersionWarned(
        this ILogger logger, int version, ModelName model, string codes, string run);

    [LoggerMessage(19, LogLevel.Information, "Scoring with version {Version} of {Model}, at threshold {Threshold:G3}")]
    public static partial void ThresholdLoaded(this ILogger logger, ModelName model, int version, double threshold);

    [LoggerMessage(20, LogLevel.Information, "Scoring with version {Version} of {Model}")]
    public static partial void ModelLoaded(this ILogger logger, ModelName model, int version);

    [LoggerMessage(21, LogLevel.Error, "Cannot load a live model: {Cause}")]
    public static partial void ModelUnavailable(this ILogger logger, string cause);

    [LoggerMessage(22, LogLevel.Debug, "Answered {Messages} messages, of which {Escalations} were escalated")]
    public static partial void BatchDispatched(this ILogger logger, int messages, int escalations);

    [LoggerMessage(23, LogLevel.Warning, "The scores queue takes nothing, so scores wait in the store: {Cause}")]
    public static partial void ScoresParked(this ILogger logger, string cause);

    [LoggerMessage(24, LogLevel.Warning, "Cannot send the scores that wait in the store, if any: {Cause}")]
    public static partial void ScoresStayParked(this ILogger logger, string cause);

    [LoggerMessage(25, LogLevel.Warning, "Scoring is interrupted and will go on: {Cause}")]
    public static partial void ScoringInterrupted(this ILogger logger, string cause);

    [LoggerMessage(26, LogLevel.Warning, "Scoring is slow, so {Postponed} of {Messages} messages were queued again")]
    public static partial void MessagesPostponed(this ILogger logger, int postponed, int messages);

    [LoggerMessage(27, LogLevel.Error, "A dead letter was escalated unscored: {Cause}")]
    public static partial void DeadLetterEscalated(this ILogger logger, string cause);

    [LoggerMessage(28, LogLevel.Warning, "Cannot take up the dead letters of {Queue}, if any: {Cause}")]
    public static partial void DeadLettersStay(this ILogger logger, string queue, string cause);

    [LoggerMessage(30, LogLevel.Warning, "The database takes no cases, so they wait in the store: {Cause}")]
    public static partial void CasesSpooled(this ILogger logger, string cause);

    [LoggerMessage(31, LogLevel.Warning, "The store takes no cases either, so they wait on the bus: {Cause}")]
    public static partial void CasesQueued(this ILogger logger, string cause);

    [LoggerMessage(32, LogLevel.Warning, "Cannot record the cases that wait, if any: {Cause}")]
    public static partial void CasesStaySpooled(this ILogger logger, string cause);

    [LoggerMessage(33, LogLevel.Error, "A message was answered over HTTP, but nothing could keep its case: {Cause}")]
    public static partial void CasesLost(this ILogger logger, string cause);

    [LoggerMessage(34, LogLevel.Error, "No cases of {Model} are kept, as its recipe cannot be read: {Cause}")]
    public static partial void ReviewUnreadable(this ILogger logger, ModelName model, string cause);

    [LoggerMessage(35, LogLevel.Warning, "An outcome was refused ({Code}), and is kept at {Path}")]
    public static partial void OutcomeRefused(this ILogger logger, string code, string path);

    [LoggerMessage(36, LogLevel.Warning, "Taking outcomes is interrupted and will go on: {Cause}")]
    public static partial void OutcomesInterrupted(this ILogger logger, string cause);

    [LoggerMessage(50, LogLevel.Information, "{Model}: {Action}")]
    public static partial void MonitorActed(this ILogger logger, ModelName model, string action);

    [LoggerMessage(51, LogLevel.Warning, "Cannot check {Model} for now: {Cause}")]
    public static partial void MonitorInterrupted(this ILogger logger, ModelName model, string cause);

    [LoggerMessage(52, LogLevel.Warning, "Cannot list the models to check for now: {Cause}")]
    public static partial void ModelsUnlisted(this ILogger logger, string cause);

    [LoggerMessage(60, LogLevel.Warning, "Run {Run}: {Activity} {Index} failed too often, and is given up ({Failure})")]
    public static partial void ActivityGivenUp(
        this ILogger logger, string run, string activity, int index, string failure);
}

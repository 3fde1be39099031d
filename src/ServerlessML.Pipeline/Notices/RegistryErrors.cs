using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why a model or one of its versions cannot be had.</summary>
internal static class RegistryErrors
{
    public static Notice UnknownModel(string model, string location, IEnumerable<string> knownModels) => new(
        "unknownModel",
        new { model, location },
        $"There is no model '{model}' in {location}.{Spelling.Suggest(model, knownModels)}");

    public static Notice ThresholdOutOfRange { get; } =
        new("thresholdOutOfRange", "A threshold is a probability from 0 to 1, such as 0.25.");

    public static Notice NoThreshold(string model) => new(
        "noThreshold",
        new { model },
        $"The model '{model}' has no threshold: only a model of two classes has one.");

    public static Notice ThresholdOvertaken(string model) => new(
        "thresholdOvertaken",
        new { model },
        $"The threshold was not set, because what is live of '{model}' changed in the meantime. Look again.");

    public static Notice NoLiveVersion(string model) =>
        new("noLiveVersion", new { model }, $"The model '{model}' has no live version.");

    public static Notice UnknownVersion(string model, int version, int latest) => new(
        "unknownVersion",
        new { model, version, latest },
        $"The model '{model}' has no version {version}; its latest is {latest}.");

    public static Notice NothingToRollBackTo(string model, int? live) => new(
        "nothingToRollBackTo", new { model, live }, $"No version of '{model}' was live before version {live}.");

    public static Notice RollbackOvertaken(string model, int? live, int target) => new(
        "rollbackOvertaken",
        new { model, live, target },
        $"Version {live} of '{model}' went live in the meantime, so nothing was rolled back. "
        + $"To go back to version {target} all the same, promote it.");

    public static Notice DamagedModelFile(string model, int version, string path) => new(
        "damagedVersion",
        new { model, version, path },
        $"Version {version} of '{model}' is damaged: {path} is missing or fails its checksum. "
        + "Train again, or roll back.");

    public static Notice MissingVersionRecord(string model, int version, string path) => new(
        "damagedVersion",
        new { model, version, path },
        $"Version {version} of '{model}' is damaged: {path} is missing.");

    /// <summary>Names the file, and keeps the cause's code.</summary>
    public static Notice UnreadableModelFile(string path, Notice cause) =>
        new(cause.Code, new { path }, $"{path}: {cause.Text}");
}

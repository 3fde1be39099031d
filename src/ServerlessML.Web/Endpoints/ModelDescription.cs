using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Web.Endpoints;

/// <param name="Name">What an outcome's label is to be.</param>
/// <param name="Label">What to show a person.</param>
internal sealed record ClassDescription(string Name, string Label, bool Positive);

/// <param name="RuleOnly">Whether only a rule reads it, and the model does not.</param>
/// <param name="Categories">Some of those that training met.</param>
internal sealed record FieldDescription(string Name, ColumnKind Kind, bool RuleOnly, IReadOnlyList<string> Categories);

/// <summary>What a page needs to ask for a model's outcomes, and to make a form of its fields.</summary>
/// <param name="Previous">The version that a rollback leads to: the live one, after a change of threshold.</param>
/// <param name="Review">Whether its messages are kept as cases.</param>
internal sealed record ModelDescription(
    ModelName Model,
    int Version,
    bool IsLive,
    int? Previous,
    TaskKind Task,
    string Target,
    IReadOnlyList<ClassDescription> Classes,
    IReadOnlyList<FieldDescription> Fields,
    bool Review)
{
    private const int MaxCategories = 50;

    public static async Task<ModelDescription> ReadAsync(
        ModelName name, Catalog catalog, StoredVersion version, CancellationToken cancellation)
    {
        var model = await version.LoadModelAsync(cancellation);
        var record = await version.ReadRecordAsync(cancellation);
        return new ModelDescription(
            name,
            version.Entry.Version,
            IsLive: version.Entry.Version == catalog.Live,
            catalog.Previous()?.Version,
            model.Task,
            record.Assessment.Target,
            [.. model.Classes.Select((_, index) => DescribeClass(model, index, record.Assessment))],
            [.. model.Inputs.Select((_, index) => DescribeField(model, index))],
            Review: ReviewPolicy.Of(record) is not null);
    }

    private static ClassDescription DescribeClass(Model model, int index, Assessment assessment)
    {
        var name = model.Classes[index];
        var isBinary = model.Task == TaskKind.Binary;
        var label = assessment.ClassLabels()[index];
        if (isBinary && assessment.TargetContains is null && LabelSpellings.AreYesAndNo(model.Classes))
        {
            // A class such as "1" says nothing without the question that it answers.
            var answer = LabelSpellings.ParseBoolean(name) == true ? "yes" : "no";
            label = $"{assessment.Target}: {answer}";
        }

        return new ClassDescription(name, label, Positive: isBinary && index == 1);
    }

    private static FieldDescription DescribeField(Model model, int index)
    {
        var categories = model.Blend.CategoriesOf(index).Take(MaxCategories);
        var input = model.Inputs[index];
        return new FieldDescription(input.Name, input.Kind, RuleOnly: index >= model.FeatureCount, [.. categories]);
    }
}

using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>A generalised linear model without a penalty, so that its standard errors and p-values hold.</summary>
internal sealed class GlmLearner : Learner
{
    private const int MostTerms = 1000;

    private static readonly Hyperparameter Family = Hyperparameter.Word("family", GlmFamily.Names);
    private static readonly Hyperparameter LinkName = Hyperparameter.Word("link", [.. Enum.GetValues<Link>().Select(NameOf)]);
    private static readonly Hyperparameter VariancePower = Hyperparameter.Number("variancePower", 1, 5);

    public override string Name => "glm";

    public override IReadOnlyList<Hyperparameter> Accepted => [Family, LinkName, VariancePower];

    public override CalibrationPolicy CalibrationPolicy => CalibrationPolicy.Never;

    public override FeatureView View(Hyperparameters settings) => FeatureView.Readable;

    public override FitResult Fit(TrainingSet examples, Hyperparameters settings)
    {
        var name = settings.Word(Family) ?? (examples.Task == TaskKind.Regression ? "gaussian" : "binomial");
        var family = GlmFamily.Named(name, settings.Number(VariancePower) ?? 1.5);
        var link = settings.Word(LinkName) is { } word ? Enum.Parse<Link>(word, ignoreCase: true) : family.Links[0];
        Check(examples, family, link);

        if (examples.Task == TaskKind.Multiclass)
        {
            return new FitResult(OneVersusAll.Fit(examples, binary => PredictorOf(new GlmFit(binary, family, link))))
            {
                Warnings =
                    ["With many classes glm fits each against the rest, and gives no standard errors or p-values."],
            };
        }

        var fit = new GlmFit(examples, family, link);
        return new FitResult(PredictorOf(fit))
        {
            Inference = GlmInference.Of(fit, examples),
            Warnings = [.. Doubts(fit, examples)],
        };
    }

    private static string NameOf(Link link) => link.ToString().ToLowerInvariant();

    private static LinearPredictor PredictorOf(GlmFit fit) =>
        new(fit.Link, [fit.Estimates[0]], Array.ConvertAll(fit.Estimates[1..], estimate => (float)estimate));

    private static void Check(TrainingSet examples, GlmFamily family, Link link)
    {
        if (examples.Task != TaskKind.Regression && family.Name != "binomial")
        {
            throw new InputException($"The {family.Name} family predicts a number. Set \"task\" to \"regression\".");
        }

        if (!family.Links.Contains(link))
        {
            var links = string.Join(", ", family.Links.Select(NameOf));
            throw new InputException($"The {family.Name} family takes the links {links}, not {NameOf(link)}.");
        }

        if (examples.Task == TaskKind.Regression && examples.Labels.Select(family.Objection).Max() is { } range)
        {
            throw new InputException($"The {family.Name} family needs every value of the target to be {range}.");
        }

        if (examples.Features.Width > MostTerms)
        {
            throw new InputException($"glm takes {MostTerms} terms, and these columns make {examples.Features.Width}.");
        }
    }

    private static IEnumerable<string> Doubts(GlmFit fit, TrainingSet examples)
    {
        var implied = examples.FeatureInfos.Where((_, feature) => !fit.Kept.Contains(feature + 1)).ToList();
        if (implied.Count > 0)
        {
            var names = string.Join(", ", implied.Select(term => term.Name));
            yield return $"glm left out collinear terms, which are constant or follow from earlier ones: {names}.";
        }

        // On scaled features, no finite estimate has a standard error anywhere near this.
        var unbounded = fit.Kept.Where((term, place) => term > 0 && fit.Covariance[place, place] > 1e6).ToList();
        if (!fit.Family.EstimatesDispersion && unbounded.Count > 0 && fit.Means.Any(IsCertain))
        {
            var names = string.Join(", ", unbounded.Take(10).Select(term => examples.FeatureInfos[term - 1].Name));
            yield return $"glm found separation: some rows are predicted with certainty by {names}. Those estimates "
                + "have no finite value, so their p-values mean nothing. Leave the column out, or use logistic.";
        }
        else if (!fit.HasConverged)
        {
            yield return "glm did not converge, so its estimates are not to be trusted. Try another link.";
        }

        bool IsCertain(double mean) => mean < 1e-7 || (fit.Family.Power is null && mean > 1 - 1e-7);
    }
}

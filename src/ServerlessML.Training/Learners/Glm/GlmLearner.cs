using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>A generalised linear model without a penalty, so that its standard errors and p-values hold.</summary>
internal sealed class GlmLearner : Learner
{
    private const int MaxTerms = 1000;
    private const double DefaultTweediePower = 1.5;

    private static readonly ChoiceHyperparameter Family = new("family", GlmFamily.Names);
    private static readonly ChoiceHyperparameter LinkName = new("link", [.. Enum.GetValues<Link>().Select(NameOf)]);
    private static readonly NumberHyperparameter VariancePower = new("variancePower", Min: 1, Max: 5);

    public override string Name => "glm";

    public override IReadOnlyList<Hyperparameter> AcceptedHyperparameters => [Family, LinkName, VariancePower];

    public override CalibrationPolicy CalibrationPolicy => CalibrationPolicy.Never;

    public override FeatureView View(Hyperparameters hyperparameters) => FeatureView.Readable;

    protected override FitResult FitDistinct(TrainingSet trainingSet, Hyperparameters hyperparameters)
    {
        var defaultFamily = trainingSet.Task == TaskKind.Regression ? "gaussian" : "binomial";
        var family = GlmFamily.Named(
            hyperparameters.Get(Family) ?? defaultFamily,
            hyperparameters.Get(VariancePower) ?? DefaultTweediePower);
        var linkName = hyperparameters.Get(LinkName);
        var link = linkName is null ? family.Links[0] : Enum.Parse<Link>(linkName, ignoreCase: true);
        Check(trainingSet, family, link);

        if (trainingSet.Task == TaskKind.Multiclass)
        {
            var predictor = OneVersusAll.Fit(trainingSet, binary => PredictorOf(new GlmFit(binary, family, link)));
            return new FitResult(predictor) { Warnings = [LearnerWarnings.GlmMulticlass] };
        }

        var fit = new GlmFit(trainingSet, family, link);
        return new FitResult(PredictorOf(fit))
        {
            Inference = GlmInference.Of(fit, trainingSet),
            Warnings = [.. GlmDiagnostics.Warnings(fit, trainingSet)],
        };
    }

    private static string NameOf(Link link) => link.ToString().ToLowerInvariant();

    private static LinearPredictor PredictorOf(GlmFit fit)
    {
        var weights = Array.ConvertAll(fit.Estimates[1..], estimate => (float)estimate);
        return new LinearPredictor(fit.Link, [fit.Estimates[GlmFit.InterceptTerm]], weights);
    }

    private static void Check(TrainingSet trainingSet, GlmFamily family, Link link)
    {
        if (trainingSet.Task != TaskKind.Regression && !family.IsBinomial)
        {
            throw new InputException(LearnerErrors.GlmFamilyNeedsRegression(family.Name));
        }

        if (!family.Links.Contains(link))
        {
            var links = Array.ConvertAll(family.Links, NameOf);
            throw new InputException(LearnerErrors.GlmLinkUnsuited(family.Name, NameOf(link), links));
        }

        if (trainingSet.Task == TaskKind.Regression && !trainingSet.Labels.All(family.AllowsTarget))
        {
            throw new InputException(LearnerErrors.GlmTargetOutOfRange(family.Name, family.TargetRange));
        }

        if (trainingSet.Features.Width > MaxTerms)
        {
            throw new InputException(LearnerErrors.GlmTooManyTerms(trainingSet.Features.Width, MaxTerms));
        }
    }
}

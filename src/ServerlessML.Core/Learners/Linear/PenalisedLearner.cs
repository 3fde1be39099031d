using ServerlessML.Core.Features;

namespace ServerlessML.Core.Learners.Linear;

/// <summary>A linear learner whose weights are held back by penalties on the summed loss: <c>l2</c> is 1 / C.</summary>
internal abstract class PenalisedLearner : Learner
{
    private static readonly Setting L1 = Setting.Number("l1", 0, 1e6);
    private static readonly Setting L2 = Setting.Number("l2", 0, 1e6);
    private static readonly Setting Curves = Setting.Switch("curves");

    public override IReadOnlyList<Setting> Accepts => [L1, L2, Curves];

    public override FeatureView View(Settings settings) =>
        settings.IsOn(Curves) ? FeatureView.Curved : FeatureView.Wide;

    public override Fitted Fit(Examples examples, Settings settings) =>
        new(Fit(examples, (float)(settings.Number(L1) ?? 0), (float)(settings.Number(L2) ?? 1)));

    protected abstract Models.Predictor Fit(Examples examples, float l1, float l2);
}

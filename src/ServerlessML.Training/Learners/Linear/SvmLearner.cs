using Microsoft.ML;
using Microsoft.ML.Trainers;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Linear;

/// <summary>A linear support vector machine with a smoothed hinge loss, by ML.NET's dual coordinate ascent.</summary>
internal sealed class SvmLearner : PenalisedLearner
{
    public override string Name => "svm";

    public override bool Supports(TaskKind task) => task != TaskKind.Regression;

    protected override Predictor Fit(TrainingSet examples, float l1, float l2) => OneVersusAll.Fit(examples, binary =>
    {
        // Files are often sorted by class. ML.NET's own shuffling uses threads, so the order is settled here.
        var order = Enumerable.Range(0, binary.Count).ToArray();
        new Random(binary.Seed).Shuffle(order);

        // The dual does not converge under heavy weights, so they are brought to a mean of 1.
        var meanWeight = (float)(binary.Weight / binary.Count);
        var evened = binary with { Weights = Array.ConvertAll(binary.Weights, weight => weight / meanWeight) };

        var context = new MLContext(binary.Seed);
        var ridge = Math.Max(l2, 0.01f);
        var options = new SdcaNonCalibratedBinaryTrainer.Options
        {
            LabelColumnName = MLNetData.LabelColumn(binary),
            ExampleWeightColumnName = MLNetData.WeightColumn,
            LossFunction = new SmoothedHingeLoss(),

            // This trainer penalises the mean loss, and takes L1 as a multiple of L2.
            L2Regularization = ridge / binary.Count,
            L1Regularization = l1 / ridge,
            MaximumNumberOfIterations = Math.Clamp(1_000_000 / binary.Count, 10, 200),
            ConvergenceTolerance = 0.01f,
            Shuffle = false,
            NumberOfThreads = 1,
        };
        var trainer = context.BinaryClassification.Trainers.SdcaNonCalibrated(options);
        var model = trainer.Fit(MLNetData.Load(context, evened, order)).Model;
        return new LinearPredictor(Link.Logit, [model.Bias], [.. model.Weights]);
    });
}

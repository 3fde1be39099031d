using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Features;
using ServerlessML.Training.Learners;

namespace ServerlessML.Training.Evaluation;

internal static class LinearCoefficients
{
    private const int MostTerms = 200;

    /// <summary>
    /// The coefficients of a model that is one linear predictor, as it predicts and in the columns' own units,
    /// the strongest first. Null for any other model.
    /// </summary>
    public static List<Coefficient>? Of(Blend blend, FittedEncoder encoder, Dataset data)
    {
        if (blend.Parts is not [{ Members: [var member] }] || Outputs(member.Predictor) is not { } outputs)
        {
            return null;
        }

        var terms = encoder.DescribeFeatures(data.Features);
        var coefficients = new List<Coefficient>();
        foreach (var (output, (bias, weights)) in outputs.Index())
        {
            var name = outputs.Count > 1 ? data.Target.Classes[output] : null;
            var atZero = bias - terms.Select((term, feature) => weights[feature] * term.Center / term.Scale).Sum();
            coefficients.Add(
                new Coefficient(Coefficient.Intercept, (atZero * member.Weight) + blend.Offset, Class: name));
            coefficients.AddRange(Enumerable.Range(0, terms.Length)
                .Where(feature => terms[feature].Name is not null)
                .OrderByDescending(feature => Math.Abs(weights[feature]))
                .Take(Math.Max(10, MostTerms / outputs.Count))
                .Select(feature =>
                    new Coefficient(
                        terms[feature].Name!, weights[feature] * member.Weight / terms[feature].Scale, Class: name)));
        }

        return coefficients;
    }

    private static List<(double Bias, float[] Weights)>? Outputs(Predictor predictor) => predictor switch
    {
        LinearPredictor { Squares: null } linear =>
            [.. linear.Biases.Zip(linear.Weights.Chunk(linear.Weights.Length / linear.Biases.Length))],
        PerClassPredictor many when many.Classes.All(one => Outputs(one) is not null) =>
            [.. many.Classes.SelectMany(one => Outputs(one)!)],
        _ => null,
    };
}

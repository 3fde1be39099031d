using ServerlessML.Benchmarks;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Features;

// The measurements that have to run inside .NET. speed.py and accuracy.py call them, and read the numbers they print.
IEnumerable<double> figures = args switch
{
    ["latency", var store, var messages] => await ScoringLatency.MeasureAsync(store, File.ReadAllLines(messages)),
    ["broker", var store, var messages] => await BrokerLoad.MeasureAsync(store, File.ReadAllLines(messages)),
    ["sentiment", var texts] =>
        File.ReadLines(texts).Select(text => SentimentLexicon.English.Score(TokenizedText.Of(text))),
    _ => throw new ArgumentException("Run speed.py or accuracy.py, which stand beside this project."),
};
Console.WriteLine(string.Join(' ', figures.Select(figure => FormattableString.Invariant($"{figure}"))));

using System.Globalization;
using Microsoft.VisualBasic.FileIO;
using ServerlessML;

// Usage: MODEL PREDICTIONS. Scores each row that `predict` printed, and fails unless the answers are the same.
var model = ScoringModel.Load(args[0]);
using var csv = new TextFieldParser(args[1]) { Delimiters = [","] };
var header = csv.ReadFields()!;
var rows = 0;
while (csv.ReadFields() is { } fields)
{
    rows++;
    var row = header.Zip(fields).ToDictionary();
    var probability = double.Parse(row["probability"], CultureInfo.InvariantCulture);
    var expected = (row["prediction"], probability, bool.Parse(row["escalate"]));

    var result = model.Score(row);

    var actual = (result.Prediction, result.Probability, result.Escalate);
    if (actual != expected)
    {
        Console.Error.WriteLine($"Row {rows} of {args[1]}: predict gave {expected}, and the library {actual}.");
        return 1;
    }
}

Console.WriteLine($"The library gives predict's answers for the {rows} rows of {model.Name}.");
return rows > 0 ? 0 : 1;

using System.Globalization;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Prediction;

/// <summary>Writes a table again as CSV with a model's answers added: one row out for each row in, in order.</summary>
internal sealed class FilePredictor
{
    private readonly Model _model;
    private readonly string _name;
    private readonly List<Notice> _warnings = [];
    private readonly OrderedDictionary<string, (long Rows, string First)> _troubles = [];

    private FilePredictor(Model model, string name) => (_model, _name) = (model, name);

    /// <param name="source">Must be seekable: a first pass settles how the file writes numbers and dates.</param>
    /// <returns>Warnings.</returns>
    public static IReadOnlyList<Notice> Write(Model model, Stream source, string name, TextWriter csv)
    {
        var predictor = new FilePredictor(model, name);
        var (places, specs) = predictor.Survey(source);
        predictor.Predict(source, places, specs, csv);
        return predictor._warnings;
    }

    /// <summary>Reading to the end also finds a broken file before any row of it is written.</summary>
    private (int[] Places, ColumnSpec[] Specs) Survey(Stream source)
    {
        using var table = TableReader.Open(source, _name, _model.Inputs);
        var places = Locate(table.Header.Names);
        int[] typed = [.. Enumerable.Range(0, places.Length).Where(input =>
            places[input] != ColumnMatcher.Absent && _model.Inputs[input].Kind != ColumnKind.Text)];
        var evidence = Array.ConvertAll(typed, _ => new ColumnStatistics());
        var group = new RowGroup(Array.ConvertAll(typed, input => places[input]));
        while (group.Fill(table))
        {
            group.Testify(evidence);
        }

        _warnings.AddRange(table.Warnings.Select(clause => $"{_name}: {clause}"));
        var choice = new FormatChoice(_name, table.UsesSemicolons, evidence);
        var specs = _model.Inputs.ToArray();
        foreach (var (input, column) in typed.Zip(evidence))
        {
            var (spec, (decimalComma, dayFirst)) = (specs[input], specs[input].Format);
            specs[input] = spec with { Format = choice.Choose(spec, column, decimalComma, dayFirst, _warnings) };
        }

        return (places, specs);
    }

    private int[] Locate(string[] header)
    {
        var places = new ColumnMatcher(_model.Inputs).Locate(header);
        var absent = _model.Inputs.Where((_, input) => places[input] == ColumnMatcher.Absent).Select(spec => spec.Name);
        if (places.Take(_model.FeatureCount).All(place => place == ColumnMatcher.Absent))
        {
            throw new InputException(
                $"{_name} has none of the model's columns, which are {Wording.Quote(absent)}. "
                + $"Its own are {Wording.Quote(header)}.");
        }

        var unused = header.Where((_, place) => !places.Contains(place)).ToList();
        _warnings.AddRange(absent.Select(column =>
            $"{_name} has no column {Wording.Quote(column)}, "
            + $"so it counts as missing.{Spelling.Suggest(column, unused)}"));
        return places;
    }

    private void Predict(Stream source, int[] places, ColumnSpec[] specs, TextWriter csv)
    {
        using var table = TableReader.Open(source, _name, _model.Inputs);
        var fields = new string[table.Header.Written.Length];
        var cells = new Cell[specs.Length];
        CsvOutput.WriteRow(csv, [.. table.Header.Written, .. ForTask("prediction", "probability", "escalate")]);
        while (table.Read())
        {
            for (var column = 0; column < fields.Length; column++)
            {
                fields[column] = table.GetString(column);
            }

            if (table.Fault is { } fault)
            {
                // Doubt goes to a person, as it does for a message that cannot be scored.
                Note("could not be read, and got no prediction", table.Line, fault.Column, () => fault.Reason);
                CsvOutput.WriteRow(csv, [.. fields, .. ForTask("", "", "true")]);
                continue;
            }

            for (var input = 0; input < cells.Length; input++)
            {
                var field = places[input] == ColumnMatcher.Absent ? "" : fields[places[input]];
                cells[input] = ReadCell(field, input, specs[input], table.Line);
            }

            var verdict = _model.Score(cells, explain: false);
            var value = verdict.Value.ToString("R", CultureInfo.InvariantCulture);
            var isBlind = !_model.HasEvidence(cells);
            if (isBlind)
            {
                Note("had no value that the model uses", table.Line, "", () => "its prediction is only a guess");
            }

            var answer = ForTask(verdict.Class ?? value, value, verdict.Escalate || isBlind ? "true" : "false");
            CsvOutput.WriteRow(csv, [.. fields, .. answer]);
        }

        _warnings.AddRange(_troubles.Select(trouble =>
            $"{Wording.Count(trouble.Value.Rows, "row")} {trouble.Key}. The first is {trouble.Value.First}."));
    }

    private Cell ReadCell(string field, int input, ColumnSpec spec, int line)
    {
        if (!CellReader.TryRead(field, spec, out var cell))
        {
            var trouble = $"had an unreadable {Wording.Quote(spec.Name)}, which was scored as missing";
            Note(trouble, line, spec.Name, () => CellReader.Complaint(field, spec.Kind));
        }
        else if (_model.IsUnseen(input, cell))
        {
            var trouble = $"had a value of {Wording.Quote(spec.Name)} that training never met";
            Note(trouble, line, spec.Name, () => Wording.Quote(field));
        }

        return cell;
    }

    private string[] ForTask(string prediction, string probability, string escalate)
    {
        string[] answer = _model.Task == TaskKind.Regression ? [prediction] : [prediction, probability];
        return _model.Task == TaskKind.Binary || _model.Rules.Length > 0 ? [.. answer, escalate] : answer;
    }

    private void Note(string trouble, int line, string column, Func<string> detail) =>
        _troubles[trouble] = _troubles.TryGetValue(trouble, out var known)
            ? (known.Rows + 1, known.First)
            : (1, $"{Wording.Place(_name, line, column)}: {detail()}");
}

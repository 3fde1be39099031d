using System.Globalization;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Prediction;

/// <summary>Writes a table again as CSV with a model's answers added: one row out for each row in, in order.</summary>
internal sealed class FilePredictor
{
    private readonly Model _model;
    private readonly InputColumns _inputs;
    private readonly RowProblemCounter _problems;
    private readonly Cell[] _cells;

    private FilePredictor(Model model, InputColumns inputs, RowProblemCounter problems)
    {
        _model = model;
        _inputs = inputs;
        _problems = problems;
        _cells = new Cell[inputs.Specs.Length];
    }

    /// <param name="source">Must be seekable: a first pass finds how the file writes numbers and dates.</param>
    /// <returns>Warnings.</returns>
    public static IReadOnlyList<Notice> Write(Model model, Stream source, string name, TextWriter csv)
    {
        var warnings = new List<Notice>();
        var inputs = InputColumns.Detect(model, source, name, warnings);
        var problems = new RowProblemCounter(name);
        using var table = TableReader.Open(source, name, model.Inputs);
        new FilePredictor(model, inputs, problems).WriteRows(table, csv);
        return [.. warnings, .. problems.Warnings];
    }

    private void WriteRows(TableReader table, TextWriter csv)
    {
        CsvOutput.WriteRow(csv, [.. table.Header.Written, .. OutputFields("prediction", "probability", "escalate")]);
        var fields = new string[table.Header.Written.Length];
        while (table.Read())
        {
            for (var column = 0; column < fields.Length; column++)
            {
                fields[column] = table.GetString(column);
            }

            var output = table.Fault is { } fault ? Escalate(fault, table.Line) : Predict(fields, table.Line);
            CsvOutput.WriteRow(csv, [.. fields, .. output]);
        }
    }

    /// <summary>A broken row goes to a person, as a message that cannot be scored does.</summary>
    private string[] Escalate(RowFault fault, int line)
    {
        _problems.Add(RowProblem.Broken, line, fault.Column, () => fault.Reason);
        return OutputFields(prediction: "", probability: "", escalate: "true");
    }

    private string[] Predict(string[] fields, int line)
    {
        for (var input = 0; input < _cells.Length; input++)
        {
            var index = _inputs.Indices[input];
            _cells[input] = ReadCell(index == ColumnMatcher.Absent ? "" : fields[index], input, line);
        }

        var verdict = _model.Score(_cells, explain: false);
        var isGuess = !_model.HasEvidence(_cells);
        if (isGuess)
        {
            _problems.Add(RowProblem.NoUsableValue, line, column: "", () => RowReasons.OnlyAGuess);
        }

        var value = verdict.Value.ToString("R", CultureInfo.InvariantCulture);
        return OutputFields(verdict.Class ?? value, value, verdict.Escalate || isGuess ? "true" : "false");
    }

    private Cell ReadCell(string field, int input, int line)
    {
        var spec = _inputs.Specs[input];
        if (!CellReader.TryRead(field, spec, out var cell))
        {
            _problems.Add(
                RowProblem.UnreadableValue, line, spec.Name, () => RowReasons.UnreadableValue(field, spec.Kind));
        }
        else if (_model.IsUnseen(input, cell))
        {
            _problems.Add(RowProblem.UnseenCategory, line, spec.Name, () => RowReasons.UnseenCategory(field));
        }

        return cell;
    }

    /// <summary>Those of the three that the model's task and rules call for.</summary>
    private string[] OutputFields(string prediction, string probability, string escalate)
    {
        string[] output = _model.Task == TaskKind.Regression ? [prediction] : [prediction, probability];
        var canEscalate = _model.Task == TaskKind.Binary || _model.Rules.Length > 0;
        return canEscalate ? [.. output, escalate] : output;
    }
}

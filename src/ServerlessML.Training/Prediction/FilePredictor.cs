using ServerlessML.Scoring.Familiarity;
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
    private const int RowsInBatch = 512;

    private readonly Model _model;
    private readonly InputColumns _inputs;
    private readonly OutputColumns _outputs;
    private readonly RowProblemCounter _problems;
    private readonly bool _explain;

    private FilePredictor(Model model, InputColumns inputs, OutputColumns outputs, string name, bool explain)
    {
        _model = model;
        _inputs = inputs;
        _outputs = outputs;
        _problems = new RowProblemCounter(name);
        _explain = explain;
    }

    /// <param name="source">Must be seekable: a first pass finds how the file writes numbers and dates.</param>
    /// <returns>Warnings.</returns>
    public static IReadOnlyList<Notice> Write(
        Model model, Stream source, string name, TextWriter csv, PredictionOptions? options = null)
    {
        model.LoadEncoders();
        options ??= new PredictionOptions();
        var warnings = new List<Notice>();
        var outputs = new OutputColumns(model, options);
        if (options.Probabilities && model.Task == TaskKind.Regression)
        {
            warnings.Add(OutputWarnings.NoClasses);
        }

        if (options.Reasons && !outputs.CanEscalate)
        {
            warnings.Add(OutputWarnings.NoReasons);
        }

        InputColumns inputs;
        int? totalsLine;
        using (var firstPass = TableReader.Open(source, name, model.Inputs, options.Encoding))
        {
            inputs = InputColumns.Detect(model, firstPass, name, warnings);
            totalsLine = firstPass.TotalsLine;
        }

        using var table = TableReader.Open(source, name, model.Inputs, options.Encoding);
        var header = outputs.MakeRoomIn(table.Header.Written);
        if (header.Except(table.Header.Written).ToList() is [_, ..] renamed)
        {
            warnings.Add(OutputWarnings.RenamedColumns(name, renamed));
        }

        if (totalsLine is { } line)
        {
            warnings.Add(OutputWarnings.TotalsRow(name, line));
        }

        CsvOutput.WriteRow(csv, [.. header, .. outputs.Names]);
        var predictor = new FilePredictor(model, inputs, outputs, name, options.Reasons);
        predictor.WriteRows(table, totalsLine, csv);
        return [.. warnings, .. predictor._problems.Warnings];
    }

    private void WriteRows(TableReader table, int? totalsLine, TextWriter csv)
    {
        foreach (var batch in ReadRows(table, totalsLine).Chunk(RowsInBatch))
        {
            foreach (var (row, score, answers) in batch.AsParallel().AsOrdered().Select(Answer))
            {
                CountUnreadableTexts(score?.UnfamiliarTexts ?? [], row.Line);
                CsvOutput.WriteRow(csv, [.. row.Fields, .. answers]);
            }
        }
    }

    private IEnumerable<InputRow> ReadRows(TableReader table, int? totalsLine)
    {
        while (table.Read())
        {
            string[] fields = [.. Enumerable.Range(0, table.Header.Written.Length).Select(table.GetString)];
            if (table.Line == totalsLine)
            {
                yield return new InputRow(table.Line, fields, Cells: null, Doubt: null);
            }
            else if (table.Fault is { } fault)
            {
                // A broken row goes to a person, as a message that cannot be scored does.
                _problems.Add(RowProblem.Broken, table.Line, fault.Column, () => fault.Reason);
                yield return new InputRow(table.Line, fields, Cells: null, Doubt: fault.Reason);
            }
            else
            {
                yield return ReadCells(fields, table.Line);
            }
        }
    }

    private InputRow ReadCells(string[] fields, int line)
    {
        var cells = new Cell[_inputs.Specs.Length];
        for (var input = 0; input < cells.Length; input++)
        {
            var index = _inputs.Indices[input];
            cells[input] = ReadCell(index == ColumnMatcher.Absent ? "" : fields[index], input, line);
        }

        var isGuess = !_model.HasEvidence(cells);
        if (isGuess)
        {
            _problems.Add(RowProblem.NoUsableValue, line, column: "", () => RowReasons.OnlyAGuess);
        }

        return new InputRow(line, fields, cells, Doubt: isGuess ? RowReasons.OnlyAGuess : null);
    }

    private (InputRow Row, RowScore? Score, string[] Answers) Answer(InputRow row)
    {
        RowScore? score = row.Cells is null ? null : _model.Score(row.Cells, _explain);
        return (row, score, [.. _outputs.Of(score, row.Doubt)]);
    }

    private void CountUnreadableTexts(UnfamiliarText[] texts, int line)
    {
        foreach (var text in texts.Where(text => text.Familiarity == TextFamiliarity.Unreadable))
        {
            var column = _inputs.Specs[text.Input].Name;
            _problems.Add(RowProblem.UnfamiliarLanguage, line, column, () => RowReasons.UnfamiliarLanguage);
        }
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

        _problems.CheckRange(spec, cell, field, line);
        return cell;
    }

    /// <param name="Cells">Null for a row that gets no prediction.</param>
    /// <param name="Doubt">Why it must go to a person, if it must.</param>
    private sealed record InputRow(int Line, string[] Fields, Cell[]? Cells, string? Doubt);
}

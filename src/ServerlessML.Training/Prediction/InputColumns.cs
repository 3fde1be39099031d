using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Prediction;

/// <summary>Where a file has each input of a model, and how it writes the values.</summary>
/// <param name="Indices">For each input, its index in the header or <see cref="ColumnMatcher.Absent"/>.</param>
/// <param name="Specs">The model's inputs, with this file's formats.</param>
internal sealed record InputColumns(int[] Indices, ColumnSpec[] Specs)
{
    /// <summary>Reads the file to its end, which also finds a broken one before any prediction is written.</summary>
    public static InputColumns Detect(Model model, TableReader table, string name, List<Notice> warnings)
    {
        var indices = Locate(model, name, table.Header.Names, warnings);
        var specs = model.Inputs.ToArray();
        var typedInputs = Enumerable.Range(0, specs.Length)
            .Where(input => indices[input] != ColumnMatcher.Absent && specs[input].Kind != ColumnKind.Text)
            .ToArray();
        var statistics = Array.ConvertAll(typedInputs, input => table.NewStatistics(indices[input]));
        var group = new RowGroup(Array.ConvertAll(typedInputs, input => indices[input]));
        while (group.Fill(table))
        {
            group.Encode(statistics);
        }

        warnings.AddRange(table.Warnings);
        var resolver = new FormatResolver(name, table.UsesSemicolons, statistics);
        foreach (var (input, column) in typedInputs.Zip(statistics))
        {
            var spec = specs[input];
            var format = resolver.Resolve(spec, column, spec.Format.DecimalComma, spec.Format.DayFirst, warnings);
            specs[input] = spec with { Format = format };
        }

        return new InputColumns(indices, specs);
    }

    /// <summary>For each input, its index in the header. Warns of each that is absent.</summary>
    public static int[] Locate(Model model, string name, string[] header, List<Notice> warnings)
    {
        var indices = new ColumnMatcher(model.Inputs).Locate(header);
        var absent = model.Inputs
            .Where((_, input) => indices[input] == ColumnMatcher.Absent)
            .Select(spec => spec.Name)
            .ToList();
        if (indices.Take(model.FeatureCount).All(index => index == ColumnMatcher.Absent))
        {
            throw new InputException(PredictionErrors.NoModelColumns(name, absent, header));
        }

        var unused = header.Where((_, index) => !indices.Contains(index)).ToList();
        warnings.AddRange(absent.Select(column => PredictionWarnings.AbsentColumn(name, column, unused)));
        return indices;
    }
}

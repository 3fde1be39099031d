using ServerlessML.Scoring.Familiarity;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Rows;

/// <summary>Says which texts of a row the model could not read, or not in full.</summary>
internal sealed class TextWarnings(Model model)
{
    private readonly int[] _encodedInputs = [.. model.EncodedInputs.Select(encoded => encoded.Input).Distinct()];

    public void AddTo(List<Notice> warnings, ReadOnlySpan<Cell> row, RowScore score)
    {
        foreach (var (input, familiarity) in score.UnfamiliarTexts)
        {
            var column = model.Inputs[input].Name;
            var isUnreadable = familiarity == TextFamiliarity.Unreadable;
            warnings.Add(isUnreadable ? RowWarnings.UnfamiliarLanguage(column) : RowWarnings.UnfamiliarText(column));
        }

        foreach (var input in _encodedInputs)
        {
            if (row[input].Text is { } text && TextLimit.Exceeds(text))
            {
                var column = model.Inputs[input].Name;
                warnings.Add(RowWarnings.LongText(column, TextLimit.CharactersAtStart, TextLimit.CharactersAtEnd));
            }
        }
    }
}

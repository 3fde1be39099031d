namespace ServerlessML.Scoring.Rules;

/// <summary>The place where the start of a text first differs from a word, which is where a slip must be.</summary>
/// <param name="shared">How many characters the two begin with alike.</param>
internal readonly ref struct Mismatch(ReadOnlySpan<char> text, ReadOnlySpan<char> word, int shared)
{
    private readonly ReadOnlySpan<char> _before = word[..shared];
    private readonly ReadOnlySpan<char> _typed = text[shared..];
    private readonly ReadOnlySpan<char> _meant = word[shared..];

    private bool RepeatsLetter => !_before.IsEmpty && _typed.StartsWith(_before[^1]);

    /// <summary>
    /// A quick test that most words fail. Any slip but a repetition spoils at most two letters and moves the rest by at
    /// most one place, so the third letter meant must be the second, third or fourth typed.
    /// </summary>
    public bool MayBeSlip() => RepeatsLetter || _meant switch
    {
        [] => !_typed.StartsWith(' '),
        [_, _, var third, ..] => IsTypedAt(1, third) || IsTypedAt(2, third) || IsTypedAt(3, third),
        _ => true,
    };

    /// <summary>How many characters at the start of the text spell the word with this slip.</summary>
    public int? LengthWith(Slip slip) =>
        Measure(slip) is var (typed, meant) && _typed[typed..].StartsWith(_meant[meant..])
            ? _before.Length + typed + _meant[meant..].Length
            : null;

    /// <summary>How many characters the slip put in place of how many.</summary>
    private (int Typed, int Meant)? Measure(Slip slip) => slip switch
    {
        Slip.Swapped when _meant is [var first, var second, ..] && IsTypedAt(0, second) && IsTypedAt(1, first) =>
            (2, 2),
        _ when _before.IsEmpty => null,
        Slip.Repeated when RepeatsLetter => (_typed.Length - _typed.TrimStart(_before[^1]).Length, 0),
        Slip.Undoubled when _meant.StartsWith(_before[^1]) && !Inflections.IsVowel(_meant[0]) => (0, 1),
        Slip.OnlyVowelMissing when IsAtOnlyVowel() => (0, 1),
        Slip.Missing when !_meant.IsEmpty => (0, 1),
        Slip.Extra when _typed is [var extra, ..] && char.IsLetterOrDigit(extra) => (1, 0),
        Slip.Wrong when _typed is [not ' ', ..] && !_meant.IsEmpty => (1, 1),
        _ => null,
    };

    private bool IsTypedAt(int index, char letter) => index < _typed.Length && _typed[index] == letter;

    private bool IsAtOnlyVowel() =>
        _meant.Length > 1
        && Inflections.IsVowel(_meant[0])
        && !Inflections.HasVowel(_before)
        && !Inflections.HasVowel(_meant[1..]);
}

using ServerlessML.Scoring.Text;

namespace ServerlessML.Scoring.Familiarity;

internal enum TextFamiliarity
{
    Familiar,

    /// <summary>In a known language, but with hardly a word that the training texts had.</summary>
    OtherSubject,

    /// <summary>In another language or script, or in none. The model's score says nothing about it.</summary>
    Unreadable,
}

/// <summary>What the training texts of one column were like, so that a text unlike them can be told.</summary>
/// <param name="Evidence">
/// For each <see cref="WordClass"/>, the log of how much likelier such a word is in a foreign text.
/// </param>
/// <param name="TrainedWords">The hashes of the training texts' words.</param>
/// <param name="UsualTrainedShare">How many of a new text's words, but for common ones, are among those.</param>
internal sealed record TextProfile(
    int Input, Lexicon Lexicon, float[] Evidence, int[] TrainedWords, float UsualTrainedShare)
{
    // Odds of 20 to 1: two unknown words, or one alien one, with nothing to speak against them.
    private const double EvidenceOfText = 3;

    // The names of two medicines in a short question are odd enough, but too few.
    private const double MinForeignShareOfText = 0.45;

    // A long text has many clauses, and so many chances of an odd one.
    private const double EvidenceOfClause = 5.5;
    private const double MinForeignShareOfClause = 0.7;
    private const int MinForeignWordsOfClause = 3;

    // A text on another subject has at most this part of the usual share, and enough words to rule out chance.
    private const double OtherSubjectShare = 0.25;
    private const double MinTrainedWordsExpected = 6;

    private readonly KeySet _trained = new(TrainedWords);

    public TextFamiliarity Judge(string cell)
    {
        var text = TokenizedText.Of(cell);
        var ofText = default(Tally);
        var ofClause = default(Tally);
        var contentWords = 0;
        var trainedWords = 0;
        foreach (var word in text.Tokens)
        {
            ofClause = word.StartsClause ? default : ofClause;
            if (!ProseWords.Includes(text, word))
            {
                continue;
            }

            var wordClass = Lexicon.Classify(text, word);
            ofText = ofText.Plus(wordClass, Evidence[(int)wordClass]);
            ofClause = ofClause.Plus(wordClass, Evidence[(int)wordClass]);
            if (ofClause.Foreign >= MinForeignWordsOfClause
                && ofClause.Reaches(EvidenceOfClause, MinForeignShareOfClause))
            {
                return TextFamiliarity.Unreadable;
            }

            if (!Lexicon.IsCommon(word))
            {
                contentWords++;
                trainedWords += _trained.Contains(Lexicon.KeyOf(word.Hash)) ? 1 : 0;
            }
        }

        return ofText.Reaches(EvidenceOfText, MinForeignShareOfText)
            ? TextFamiliarity.Unreadable
            : JudgeSubject(contentWords, trainedWords);
    }

    private TextFamiliarity JudgeSubject(int contentWords, int trainedWords)
    {
        var expected = contentWords * UsualTrainedShare;
        var isOther = expected >= MinTrainedWordsExpected && trainedWords <= OtherSubjectShare * expected;
        return isOther ? TextFamiliarity.OtherSubject : TextFamiliarity.Familiar;
    }

    private readonly record struct Tally(int Words, int Foreign, double Evidence)
    {
        public Tally Plus(WordClass word, double evidence) =>
            new(Words + 1, Foreign + (word >= WordClass.Unknown ? 1 : 0), Evidence + evidence);

        public bool Reaches(double evidence, double foreignShare) =>
            Evidence >= evidence && Foreign >= foreignShare * Words;
    }
}

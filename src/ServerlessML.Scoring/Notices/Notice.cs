using System.Text.Json.Serialization;

namespace ServerlessML.Scoring.Notices;

/// <summary>
/// A warning, a reason or an error. Each is made, and put into words, in its project's <c>Notices</c> folder.
/// </summary>
/// <param name="Code">What programs go by. Unlike the words, it never changes.</param>
/// <param name="Data">An object whose properties are the facts behind the words; null where there are none.</param>
[JsonConverter(typeof(NoticeConverter))]
internal sealed record Notice(string Code, object? Data, string Text)
{
    public Notice(string code, string text)
        : this(code, Data: null, text)
    {
    }

    /// <summary>For words that a release without codes stored.</summary>
    public static Notice Uncoded(string text) => new("uncoded", text);

    public override string ToString() => Text;
}

using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ServerlessML.Training.Reports;

/// <summary>
/// Markup. It is made from an interpolated string whose holes are escaped unless they are markup already, so no value
/// from a file can become a tag.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html
{
    private const int TypicalHoleLength = 16;

    private readonly StringBuilder _markup;

    public Html(int literalLength, int formattedCount) =>
        _markup = new StringBuilder(literalLength + (TypicalHoleLength * formattedCount));

    public static Html None => $"";

    /// <summary>Makes an interpolated string markup where the compiler would otherwise make it a string.</summary>
    public static Html Of(Html markup) => markup;

    /// <summary>For the product's own markup, style sheet and script. Nothing in it is escaped.</summary>
    public static Html Trusted(string markup)
    {
        var html = None;
        html.AppendLiteral(markup);
        return html;
    }

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html? markup) => _markup.Append(markup?._markup);

    public void AppendFormatted(IEnumerable<Html> parts)
    {
        foreach (var part in parts)
        {
            AppendFormatted(part);
        }
    }

    public void AppendFormatted(string? text) => _markup.Append(System.Net.WebUtility.HtmlEncode(text));

    public void AppendFormatted(double number) => _markup.Append(number.ToString("0.##", CultureInfo.InvariantCulture));

    public override string ToString() => _markup.ToString();
}

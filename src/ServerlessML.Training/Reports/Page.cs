using System.Security.Cryptography;
using System.Text;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Reports;

/// <summary>The frame of a page that needs no other file, and the blocks that its sections are made of.</summary>
internal static class Page
{
    public const string Dash = "–";

    private const int MaxLabelLength = 48;

    public static string Render(string title, Html body)
    {
        var script = Resource("report.js");
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return Html.Of($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Html.Trusted(Resource("report.css"))}</style>
            </head>
            <body><main>{body}</main><script>{Html.Trusted(script)}</script></body>
            </html>

            """).ToString();
    }

    public static Html Card(string title, string? note, Html content, bool wide = false) => $"""
        <section class="card{(wide ? " wide" : "")}"><h3>{title}</h3>{Note(note)}{content}</section>

        """;

    public static Html Note(string? text) => text is null ? Html.None : Html.Of($"""<p class="note">{text}</p>""");

    public static Html Warnings(IReadOnlyList<string> warnings)
    {
        if (warnings.Count == 0)
        {
            return Html.None;
        }

        return $"""
            <section class="warnings"><h3>{Wording.Count(warnings.Count, "warning")}</h3>
            <ul>{warnings.Select(warning => Html.Of($"<li>{warning}</li>"))}</ul></section>
            """;
    }

    /// <param name="textColumns">How many of the first columns hold words. The others hold numbers.</param>
    public static Html Table(string[] headings, IEnumerable<string[]> rows, int textColumns = 1, string style = "")
    {
        IEnumerable<Html> Cells(string tag, string[] cells) => cells.Select((cell, index) =>
            Html.Of($"""<{tag} class="{(index < textColumns ? "words" : "figure")}">{cell}</{tag}>"""));
        return $"""
            <div class="scroll"><table class="{style}"><thead><tr>{Cells("th", headings)}</tr></thead>
            <tbody>{rows.Select(row => Html.Of($"<tr>{Cells("td", row)}</tr>"))}</tbody></table></div>
            """;
    }

    /// <summary>
    /// A value from a file, cut so that it can be neither a whole message nor a large part of the page.
    /// </summary>
    public static string Shorten(string label)
    {
        if (label.Length <= MaxLabelLength)
        {
            return label;
        }

        var wouldSplitSurrogatePair = char.IsHighSurrogate(label[MaxLabelLength - 1]);
        var length = wouldSplitSurrogatePair ? MaxLabelLength - 1 : MaxLabelLength;
        return label[..length] + "…";
    }

    public static string OrDash(double? value, Func<double, string> format) =>
        value is { } known ? format(known) : Dash;

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}

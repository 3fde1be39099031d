using System.Collections.Frozen;
using System.Net;
using ServerlessML.Web.Http;

namespace ServerlessML.Web.Console;

/// <summary>The files of the folder <c>assets</c>, which are built into this assembly.</summary>
internal static class ConsoleFiles
{
    private const string Folder = "assets/";

    // No inline script or style, so that a case's text cannot run even if it were ever taken for markup.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        + "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    // A build on Windows puts backslashes in the names.
    private static readonly FrozenDictionary<string, Response> Files = EmbeddedFiles.Names
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Folder.Length..].Replace('\\', '/'), Load);

    public static Response? Find(string path) => Files.GetValueOrDefault(path.Length == 0 ? "index.html" : path);

    // App Service authentication refuses a signed-in POST that does not say which page it comes from.
    private static Response Load(string name) => new Response(HttpStatusCode.OK, TypeOf(name), EmbeddedFiles.Read(name))
        .WithHeader("Content-Security-Policy", Policy)
        .WithHeader("Referrer-Policy", "same-origin");

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => Response.HtmlType,
        ".css" => "text/css; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "application/octet-stream",
    };
}

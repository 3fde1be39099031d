using System.Globalization;
using ServerlessML.Cli;
using ServerlessML.Cli.Output;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await CommandLine.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);

// Without this, a source generator of ASP.NET Core makes the class public.
internal sealed partial class Program;

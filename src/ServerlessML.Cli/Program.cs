using System.Globalization;
using ServerlessML.Cli;
using ServerlessML.Cli.Output;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await CommandLine.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);

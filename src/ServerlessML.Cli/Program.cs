using System.Globalization;
using ServerlessML.Cli;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Output;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// Copying a file and waiting on a lock each hold a thread, and the pool is slow to add one while a core stands idle.
ThreadPool.GetMinThreads(out var workers, out var completionThreads);
ThreadPool.SetMinThreads(2 * workers, completionThreads);

if (args is ["train", ..])
{
    WarmUp.StartForTraining();
}

return await CommandLine.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);

// Without this, a source generator of ASP.NET Core makes the class public.
internal sealed partial class Program;

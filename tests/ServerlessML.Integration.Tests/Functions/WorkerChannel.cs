using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;
using ServerlessML.Integration.Tests.Functions.Protocol;

namespace ServerlessML.Integration.Tests.Functions;

/// <summary>The host's end of the one stream that a worker opens.</summary>
internal sealed class WorkerChannel : FunctionRpc.FunctionRpcBase
{
    private readonly Channel<Envelope> outgoing = Channel.CreateUnbounded<Envelope>();
    private readonly Channel<Envelope> replies = Channel.CreateUnbounded<Envelope>();
    private readonly ConcurrentDictionary<string, TaskCompletionSource<InvocationResult>> invocations = new();
    private readonly ConcurrentQueue<Log> logs = new();

    /// <summary>All that the worker has logged, and every failure that it has reported.</summary>
    public string Log => string.Join('\n', logs);

    public override async Task EventStream(
        IAsyncStreamReader<Envelope> requestStream,
        IServerStreamWriter<Envelope> responseStream,
        ServerCallContext context)
    {
        _ = ForwardAsync(responseStream, context.CancellationToken);
        await foreach (var message in requestStream.ReadAllAsync(context.CancellationToken))
        {
            if (message.Log is { } log)
            {
                logs.Enqueue(log);
            }
            else if (message.InvocationResult is { } result)
            {
                logs.Enqueue(new Log { Failure = result.Outcome.Failure });
                invocations[result.Id].SetResult(result);
            }
            else
            {
                replies.Writer.TryWrite(message);
            }
        }
    }

    public Task<Envelope> NextAsync() => replies.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Deadline);

    /// <summary>For the start-up messages, which are answered one at a time.</summary>
    public Task<Envelope> AskAsync(Envelope request)
    {
        outgoing.Writer.TryWrite(request);
        return NextAsync();
    }

    public Task<InvocationResult> InvokeAsync(Invocation invocation)
    {
        var result = invocations[invocation.Id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        outgoing.Writer.TryWrite(new Envelope { Invocation = invocation });
        return result.Task.WaitAsync(Eventually.Deadline);
    }

    private async Task ForwardAsync(IServerStreamWriter<Envelope> stream, CancellationToken cancellation)
    {
        await foreach (var message in outgoing.Reader.ReadAllAsync(cancellation))
        {
            await stream.WriteAsync(message, cancellation);
        }
    }
}

using System.Collections.Concurrent;
using Grpc.Core;
using Microsoft.DurableTask.Protobuf;

namespace ServerlessML.Integration.Tests.Functions;

/// <summary>What the app's durable client talks to. It notes what is asked, and instances stay pending.</summary>
internal sealed class DurableSidecar : TaskHubSidecarService.TaskHubSidecarServiceBase
{
    public ConcurrentDictionary<string, CreateInstanceRequest> Instances { get; } = new();

    public ConcurrentQueue<PurgeInstanceFilter> Purges { get; } = new();

    public override Task<CreateInstanceResponse> StartInstance(
        CreateInstanceRequest request, ServerCallContext context) =>
        Instances.TryAdd(request.InstanceId, request)
            ? Task.FromResult(new CreateInstanceResponse { InstanceId = request.InstanceId })
            : throw new RpcException(new Status(StatusCode.AlreadyExists, "The instance exists."));

    public override Task<PurgeInstancesResponse> PurgeInstances(
        PurgeInstancesRequest request, ServerCallContext context)
    {
        Purges.Enqueue(request.PurgeInstanceFilter);
        return Task.FromResult(new PurgeInstancesResponse());
    }
}

using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.DurableTask.Protobuf;
using ServerlessML.Integration.Tests.Functions.Protocol;

namespace ServerlessML.Integration.Tests.Functions;

/// <summary>Runs an orchestration as the host does: by replaying its whole history after every step.</summary>
internal sealed class Replay(FunctionsHost host, CreateInstanceRequest instance)
{
    private readonly List<HistoryEvent> _past = [];
    private Timestamp _now = Timestamp.FromDateTime(DateTime.UtcNow);

    /// <returns>The name of each activity that ran.</returns>
    public Task<List<string>> RunAsync() => ContinueAsync([Started()]);

    /// <summary>Takes over an orchestration that has let its files settle, and then made these calls.</summary>
    public async Task<List<string>> ResumeAsync(IReadOnlyList<RecordedCall> calls)
    {
        _past.Add(new HistoryEvent { EventId = -1, Timestamp = _now, OrchestratorStarted = new() });
        _past.Add(Started());
        var settle = new OrchestratorAction { Id = 0, CreateTimer = new() { FireAt = _now } };
        _past.Add(Record(settle));
        _past.Add(await PerformAsync(settle));

        List<OrchestratorAction> queued = [];
        foreach (var (index, call) in calls.Index())
        {
            var task = new ScheduleTaskAction { Name = call.Activity, Input = call.Input };
            var action = new OrchestratorAction { Id = index + 1, ScheduleTask = task };
            _past.Add(Record(action));
            if (call.Output is null)
            {
                queued.Add(action);
            }
            else
            {
                _past.Add(Completed(action, call.Output));
            }
        }

        return await ContinueAsync(await Task.WhenAll(queued.Select(PerformAsync)));
    }

    private HistoryEvent Started()
    {
        var started = new ExecutionStartedEvent
        {
            Name = instance.Name,
            Input = instance.Input,
            OrchestrationInstance = new() { InstanceId = instance.InstanceId, ExecutionId = "1" },
        };
        return new() { EventId = -1, Timestamp = _now, ExecutionStarted = started };
    }

    private async Task<List<string>> ContinueAsync(HistoryEvent[] news)
    {
        while (true)
        {
            var actions = await StepAsync(news);
            Assert.NotEmpty(actions);
            if (actions[^1].CompleteOrchestration is { } end)
            {
                Assert.True(end.OrchestrationStatus == OrchestrationStatus.Completed, $"{end}");
                return [.. _past.Select(step => step.TaskScheduled?.Name).OfType<string>()];
            }

            _past.AddRange(actions.Select(Record));
            news = await Task.WhenAll(actions.Select(PerformAsync));
        }
    }

    private async Task<IList<OrchestratorAction>> StepAsync(HistoryEvent[] news)
    {
        var request = new OrchestratorRequest
        {
            InstanceId = instance.InstanceId,
            PastEvents = { _past },
            NewEvents = { new HistoryEvent { EventId = -1, Timestamp = _now, OrchestratorStarted = new() }, news },
        };
        _past.AddRange(request.NewEvents);
        var answer = await host.InvokeAsync(instance.Name, new Payload { Text = request.ToByteString().ToBase64() });
        return OrchestratorResponse.Parser.ParseFrom(ByteString.FromBase64(answer.Text)).Actions;
    }

    private HistoryEvent Record(OrchestratorAction action) => action.ScheduleTask is { } task
        ? new()
        {
            EventId = action.Id,
            Timestamp = _now,
            TaskScheduled = new() { Name = task.Name, Input = task.Input },
        }
        : new() { EventId = action.Id, Timestamp = _now, TimerCreated = new() { FireAt = action.CreateTimer.FireAt } };

    private async Task<HistoryEvent> PerformAsync(OrchestratorAction action)
    {
        if (action.CreateTimer is { } timer)
        {
            _now = timer.FireAt;
            return new() { EventId = -1, Timestamp = _now, TimerFired = new() { TimerId = action.Id, FireAt = _now } };
        }

        // An activity's input travels in an array, which the host takes off.
        var input = JsonElement.Parse(action.ScheduleTask.Input)[0].GetRawText();
        var result = await host.InvokeAsync(action.ScheduleTask.Name, new Payload { Text = input });
        return Completed(action, result.Json);
    }

    private HistoryEvent Completed(OrchestratorAction action, string result)
    {
        var completed = new TaskCompletedEvent { TaskScheduledId = action.Id, Result = result };
        return new() { EventId = -1, Timestamp = _now, TaskCompleted = completed };
    }
}

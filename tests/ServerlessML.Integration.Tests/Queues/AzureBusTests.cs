using System.Text;
using Azure.Core.Amqp;
using Azure.Messaging.ServiceBus;
using ServerlessML.Azure.Queues;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Scoring.Notices;
using ServerlessML.Testing.ServiceBus;

namespace ServerlessML.Integration.Tests.Queues;

/// <summary>
/// The real client against the test broker, or against the emulator or namespace that SERVERLESSML_TEST_BUS names.
/// These tests share its `escalations` queue, and empty it.
/// </summary>
[TestClass(DisableParallelization = true)]
public sealed class AzureBusTests : BusContract
{
    private readonly TestBroker _broker = new();

    private protected override IBus Bus => field ??= BusConnection.Open(
        Environment.GetEnvironmentVariable("SERVERLESSML_TEST_BUS") is { Length: > 0 } real
            ? real
            : _broker.ConnectionString);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _broker.Dispose();
    }

    [Fact]
    public async Task A_message_comes_again_when_its_lock_lapses_and_settling_it_late_does_no_harm()
    {
        _broker.Escalations.LockDuration = Moment;
        await Bus.SendAsync(Queue, [Message("slow")], Token);
        var lapsed = await NextAsync();
        _broker.Escalations.LockDuration = Eventually.Deadline;

        var again = await NextAsync();
        await lapsed.CompleteAsync(Token);
        Assert.Single(await PeekAsync());

        await again.CompleteAsync(Token);
        Assert.Empty(await PeekAsync());
    }

    [Fact]
    public async Task The_tenth_failed_delivery_is_the_last()
    {
        await Bus.SendAsync(Queue, [Message("poison")], Token);

        for (var delivery = 1; delivery <= BrokerQueue.DeliveryLimit; delivery++)
        {
            await (await NextAsync()).AbandonAsync(Token);
        }

        Assert.Null(await Bus.ReceiveAsync(Queue, Moment, Token));
    }

    [Fact]
    public async Task A_message_over_the_limit_is_refused_as_bad_input()
    {
        var fault = await Assert.ThrowsAsync<InputException>(
            () => Bus.SendAsync(Queue, [Message(new string('x', 256 * 1024))], Token));

        Assert.Contains("too large for the queue 'escalations'", fault.Message);
    }

    [Fact]
    public async Task A_missing_queue_is_named()
    {
        var fault = await Assert.ThrowsAnyAsync<IOException>(() => Bus.SendAsync("absent", [Message("a")], Token));

        Assert.Matches("'absent' .* does not exist", fault.Message);
    }

    [Fact]
    public async Task Text_that_another_client_sent_as_an_amqp_value_is_read()
    {
        var client = new ServiceBusClient(_broker.ConnectionString);
        await using var bus = new AzureBus(client);
        var message = new ServiceBusMessage();
        message.GetRawAmqpMessage().Body = AmqpMessageBody.FromValue("""{"id":1}""");
        await client.CreateSender(Queue).SendMessageAsync(message, Token);

        var delivery = await bus.ReceiveAsync(Queue, Eventually.Deadline, Token);

        Assert.Equal("""{"id":1}""", Encoding.UTF8.GetString(Assert.Single(delivery!.Messages).Body.Span));
    }

    [Fact]
    public async Task An_outage_and_a_full_queue_are_told_apart_and_the_same_bus_works_after_both()
    {
        using var proxy = new FaultProxy(_broker.Port);
        await using var bus = BusConnection.Open(TestBroker.ConnectionStringFor(proxy.Port));
        await SendAsync();

        proxy.GoAway();
        var outage = await Assert.ThrowsAsync<IOException>(SendAsync);
        await Assert.ThrowsAsync<IOException>(() => bus.ReceiveAsync(Queue, Moment, Token));
        proxy.ComeBack();
        _broker.Escalations.IsFull = true;
        var full = await Assert.ThrowsAsync<IOException>(SendAsync);
        _broker.Escalations.IsFull = false;
        await SendAsync();

        Assert.Contains("cannot be reached", outage.Message);
        Assert.Contains("is full", full.Message);
        Assert.DoesNotContain(TestBroker.Key, $"{outage}{full}");
        Assert.Equal(2, _broker.Escalations.Count);

        Task SendAsync() => bus.SendAsync(Queue, [Message("a")], Token);
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ServerlessML.Testing;

/// <summary>Stands before a port on this machine, to take the service away or to hold up HTTP requests.</summary>
internal sealed class FaultProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<TcpClient, bool> _clients = new();
    private readonly ConcurrentQueue<string> _requests = new();
    private readonly int _servicePort;
    private volatile Hold? _hold;
    private volatile bool _away;

    public FaultProxy(int servicePort)
    {
        _servicePort = servicePort;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = AcceptAsync();
    }

    public int Port { get; }

    /// <summary>The first line of each HTTP request that was passed on, such as "PUT /account/blob HTTP/1.1".</summary>
    public IReadOnlyCollection<string> Requests => _requests;

    public void GoAway()
    {
        _away = true;
        foreach (var client in _clients.Keys)
        {
            client.Dispose();
        }
    }

    /// <summary>Ends an outage, and any hold.</summary>
    public void ComeBack() => (_hold, _away) = (null, false);

    /// <summary>
    /// From now on a matching request is neither passed on nor answered, so its sender stays at that step.
    /// Returns the first line of the first such request, when it comes.
    /// </summary>
    public Task<string> HoldAsync(Func<string, bool> matches)
    {
        _hold = new Hold(matches, new(TaskCreationOptions.RunContinuationsAsynchronously));
        return _hold.Caught.Task.WaitAsync(Eventually.Deadline);
    }

    public void Dispose()
    {
        _listener.Dispose();
        GoAway();
    }

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = RelayAsync(await _listener.AcceptTcpClientAsync());
            }
        }
        catch (Exception exception) when (IsDisconnection(exception))
        {
            // The proxy was disposed of.
        }
    }

    private async Task RelayAsync(TcpClient client)
    {
        using var service = new TcpClient { NoDelay = true };
        try
        {
            client.NoDelay = true;
            _clients[client] = true;
            if (_away)
            {
                return;
            }

            await service.ConnectAsync(IPAddress.Loopback, _servicePort);
            var front = client.GetStream();
            var back = service.GetStream();
            var forwarding = ForwardAsync(front, back);
            if (await Task.WhenAny(forwarding, back.CopyToAsync(front)) == forwarding && await forwarding)
            {
                // The service may tire of its idle connection, but the sender of a held request goes on waiting.
                await front.CopyToAsync(Stream.Null);
            }
        }
        catch (Exception exception) when (IsDisconnection(exception))
        {
            // One side hung up, and leaving this method hangs up on the other.
        }
        finally
        {
            _clients.TryRemove(client, out _);
            client.Dispose();
        }
    }

    /// <returns>True when a request is held, and false when the client has hung up.</returns>
    private async Task<bool> ForwardAsync(Stream front, Stream back)
    {
        var buffer = new byte[64 * 1024];
        while (await front.ReadAsync(buffer) is > 0 and var length)
        {
            // A client awaits each answer before its next request, so a request always begins a read.
            if (RequestLine(buffer.AsSpan(0, length)) is { } request)
            {
                if (_hold is { } current && current.Matches(request))
                {
                    current.Caught.TrySetResult(request);
                    return true;
                }

                _requests.Enqueue(request);
            }

            await back.WriteAsync(buffer.AsMemory(0, length));
        }

        return false;
    }

    private static string? RequestLine(ReadOnlySpan<byte> bytes)
    {
        var line = bytes[..Math.Max(bytes.IndexOf("\r\n"u8), 0)];
        return line.EndsWith(" HTTP/1.1"u8) ? Uri.UnescapeDataString(Encoding.ASCII.GetString(line)) : null;
    }

    private static bool IsDisconnection(Exception exception) =>
        exception is IOException or SocketException or InvalidOperationException;

    private sealed record Hold(Func<string, bool> Matches, TaskCompletionSource<string> Caught);
}

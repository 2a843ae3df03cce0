using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using LunaFsw.GroundConsole.Feed;
using LunaFsw.Missions;

namespace LunaFsw.GroundConsole.Web;

/// <summary>Serves the page, its feed and its commands on loopback. It needs no web framework, which every command would load.</summary>
internal sealed class ConsoleServer : IDisposable
{
    public const int MostOrderBytes = 4096;

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
    };

    private readonly HttpListener _listener = new();
    private readonly FlightFeed _feed;
    private readonly Func<Order, Task<Reply>>? _send;
    private readonly RequestGuard _guard;

    /// <param name="port">0 for any that is free.</param>
    /// <param name="send">Null if there is no vehicle to command.</param>
    /// <exception cref="InputException">The port cannot be used.</exception>
    public ConsoleServer(int port, FlightFeed feed, Func<Order, Task<Reply>>? send)
    {
        var root = new Uri($"http://{IPAddress.Loopback}:{(port == 0 ? FreePort() : port)}/");
        (_feed, _send, _guard) = (feed, send, new(root.Authority));
        Address = send is null ? root : new(root, $"#token={_guard.Token}");
        try
        {
            _listener.Prefixes.Add(root.AbsoluteUri);
            _listener.Start();
        }
        catch (HttpListenerException cause)
        {
            throw new InputException($"The console cannot listen on port {root.Port}: {cause.Message}. Choose another with --port.");
        }

        _ = Task.Run(Serve);
    }

    /// <summary>With the token, if there are commands.</summary>
    public Uri Address { get; }

    public void Dispose() => _listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private static Answer Refusal(HttpStatusCode status, string reason) =>
        new(status, "text/plain", new MemoryStream(Encoding.UTF8.GetBytes(reason)));

    private static Answer Json<T>(T value) =>
        new(HttpStatusCode.OK, "application/json", new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(value, Format)));

    private static Answer PagePart(string name) =>
        MediaTypes.TryGetValue(Path.GetExtension(name), out var type)
        && typeof(ConsoleServer).Assembly.GetManifestResourceStream(name) is { } content
            ? new(HttpStatusCode.OK, type, content)
            : Refusal(HttpStatusCode.NotFound, "There is no such page.");

    private static long Count(string? text) => long.TryParse(text, out var count) ? count : 0;

    private static bool IsHangUp(Exception cause) => cause is HttpListenerException or IOException or ObjectDisposedException;

    private async Task Serve()
    {
        while (_listener.IsListening)
        {
            try
            {
                var context = await _listener.GetContextAsync();
                _ = Task.Run(() => Respond(context));
            }
            catch (Exception cause) when (IsHangUp(cause))
            {
                // The loop's condition tells a closed listener from one lost connection.
            }
        }
    }

    private async Task Respond(HttpListenerContext context)
    {
        var response = context.Response;
        try
        {
            var answer = await Route(context.Request);
            await using var content = answer.Content;
            response.StatusCode = (int)answer.Status;
            response.ContentType = $"{answer.MediaType}; charset=utf-8";
            response.ContentLength64 = content.Length;
            response.Headers["Content-Security-Policy"] = RequestGuard.ContentSecurityPolicy;
            response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["Cache-Control"] = "no-store";
            await content.CopyToAsync(response.OutputStream);
            response.Close();
        }
        catch (Exception cause) when (IsHangUp(cause) || cause is OperationCanceledException)
        {
            response.Abort();
        }
    }

    private async Task<Answer> Route(HttpListenerRequest request)
    {
        var (headers, query) = (request.Headers, request.QueryString);
        if (_guard.WhyRefused(request.HttpMethod, headers["Host"], headers["Origin"], headers[RequestGuard.TokenHeader]) is { } reason)
        {
            return Refusal(HttpStatusCode.Forbidden, reason);
        }

        return (request.HttpMethod, request.Url?.AbsolutePath) switch
        {
            ("GET", "/") => PagePart("index.html"),
            ("GET", "/feed") => Json(_feed.Since(query["run"], Count(query["sample"]), Count(query["event"]))),
            ("GET", ['/', .. var name]) => PagePart(name),
            ("POST", "/command") when _send is not null => await Command(request, _send),
            _ => Refusal(HttpStatusCode.NotFound, "There is no such page."),
        };
    }

    private static async Task<Answer> Command(HttpListenerRequest request, Func<Order, Task<Reply>> send)
    {
        if (request.ContentLength64 is < 0 or > MostOrderBytes)
        {
            return Refusal(HttpStatusCode.RequestEntityTooLarge, $"A command states its length, of at most {MostOrderBytes} bytes.");
        }

        try
        {
            var order = await JsonSerializer.DeserializeAsync<Order>(request.InputStream, Format) ?? throw new JsonException("It is null.");
            return Json(await send(order));
        }
        catch (JsonException cause)
        {
            return Refusal(HttpStatusCode.BadRequest, $"That is no command. {cause.Message}");
        }
    }

    private sealed record Answer(HttpStatusCode Status, string MediaType, Stream Content);
}

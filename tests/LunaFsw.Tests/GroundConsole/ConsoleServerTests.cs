using System.Net;
using System.Net.NetworkInformation;
using LunaFsw.GroundConsole.Feed;
using LunaFsw.GroundConsole.Web;
using LunaFsw.Missions;

namespace LunaFsw.Tests.GroundConsole;

public sealed class ConsoleServerTests : IDisposable
{
    private const string Own = "own";
    private const string Arm = """{"name":"arm"}""";

    private readonly FlightFeed _feed = new("Test", isPlayback: false, TimeProvider.System);
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly List<Order> _sent = [];
    private readonly ConsoleServer _server;

    public ConsoleServerTests() => _server = new(0, _feed, order =>
    {
        _sent.Add(order);
        return Task.FromResult(new Reply(true, "accepted"));
    });

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _client.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task ItsOwnPageCommands()
    {
        Assert.Equal(HttpStatusCode.OK, await Post("""{"name":"test-valve","valve":3,"pulseMs":50}"""));
        Assert.Equal([new Order("test-valve", Valve: 3, PulseMs: 50)], _sent);
    }

    [Theory]
    [InlineData(Own, null)]
    [InlineData(Own, "")]
    [InlineData(Own, "0123456789abcdef0123456789abcdef")]
    [InlineData(null, Own)]
    [InlineData("null", Own)]
    [InlineData("http://other.example", Own)]
    [InlineData("http://127.0.0.1", Own)]
    public async Task ACommandNeedsBothOriginAndToken(string? origin, string? token)
    {
        Assert.Equal(HttpStatusCode.Forbidden, await Post(Arm, origin, token));
        Assert.Empty(_sent);
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"name":"fetch-file","file":null}""")]
    [InlineData("""{"name":"test-valve","valve":1.5}""")]
    public async Task AMalformedCommandIsNotSent(string body)
    {
        Assert.Equal(HttpStatusCode.BadRequest, await Post(body));
        Assert.Empty(_sent);
    }

    [Fact]
    public async Task AnOversizedCommandIsNotSent()
    {
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await Post(Arm.PadRight(ConsoleServer.MostOrderBytes + 1)));
        Assert.Empty(_sent);
    }

    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Origin", "http://other.example")]
    public async Task AnotherSiteCannotReadTheFeed(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(_server.Address, "/feed")) { Headers = { { header, value } } };
        using var response = await _client.SendAsync(request, Cancellation);
        Assert.False(response.IsSuccessStatusCode);
    }

    [Theory]
    [InlineData("127.0.0.1:80", true)]
    [InlineData("127.0.0.1:81", false)]
    [InlineData("127.0.0.1.other.example:80", false)]
    [InlineData(null, false)]
    public void TheGuardTakesOnlyItsOwnHost(string? host, bool isTaken) =>
        Assert.Equal(isTaken, new RequestGuard("127.0.0.1:80").WhyRefused("GET", host, null, null) is null);

    [Fact]
    public void EachRunHasItsOwnToken() => Assert.NotEqual(new RequestGuard("a").Token, new RequestGuard("a").Token);

    [Fact]
    public void ItListensOnLoopbackAlone() => Assert.Equal(
        [IPAddress.Loopback],
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(at => at.Port == _server.Address.Port).Select(at => at.Address));

    [Fact]
    public void ATakenPortIsNamed() => Assert.Contains(
        $"port {_server.Address.Port}", Assert.Throws<InputException>(() => new ConsoleServer(_server.Address.Port, _feed, null)).Message);

    [Theory]
    [InlineData("/")]
    [InlineData("/main.js")]
    [InlineData("/plotly.js")]
    [InlineData("/feed")]
    public async Task EveryAnswerHasThePolicyAndNoToken(string path)
    {
        using var response = await _client.GetAsync(new Uri(_server.Address, path), Cancellation);
        var policy = Assert.Single(response.EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy")).Split("; ");
        Assert.Superset(new HashSet<string> { "default-src 'none'", "script-src 'self'", "frame-ancestors 'none'" }, policy.ToHashSet());
        Assert.DoesNotContain(Token(), await response.Content.ReadAsStringAsync(Cancellation));
    }

    private string Token() => _server.Address.Fragment["#token=".Length..];

    private async Task<HttpStatusCode> Post(string body, string? origin = Own, string? token = Own)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(_server.Address, "/command"));
        request.Content = new StringContent(body);
        Add("Origin", origin == Own ? _server.Address.GetLeftPart(UriPartial.Authority) : origin);
        Add(RequestGuard.TokenHeader, token == Own ? Token() : token);
        using var response = await _client.SendAsync(request, Cancellation);
        return response.StatusCode;

        void Add(string header, string? value)
        {
            if (value is not null)
            {
                request.Headers.Add(header, value);
            }
        }
    }
}

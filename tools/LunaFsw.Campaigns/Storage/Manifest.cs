using System.Text.Json;
using System.Text.Json.Serialization;
using LunaFsw.Campaigns.Runs;
using LunaFsw.Missions;

namespace LunaFsw.Campaigns.Storage;

/// <summary>Says which runs of which campaign a folder is for.</summary>
/// <param name="Format">Of this file and the journal beside it.</param>
internal sealed record Manifest(int Format, Campaign Campaign, Shard Shard)
{
    public const string FileName = "campaign.json";
    public const int CurrentFormat = 1;

    private const long MaxBytes = 64 << 20;

    [JsonIgnore]
    public ulong FirstSeed => Campaign.FirstSeed + (ulong)Shard.FirstRun(Campaign.Runs);

    [JsonIgnore]
    public int Size => Shard.Size(Campaign.Runs);

    /// <returns>Null if the folder has none.</returns>
    /// <exception cref="InputException">It is damaged, or of another format.</exception>
    public static Manifest? Read(string folder)
    {
        var path = Path.Join(folder, FileName);
        try
        {
            return !File.Exists(path) ? null
                : new FileInfo(path).Length > MaxBytes ? throw new JsonException("it is too large")
                : Parse(path, File.ReadAllText(path));
        }
        catch (Exception cause) when (cause is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(path), $"cannot be read as a campaign ({cause.Message.TrimEnd('.')}); use another folder");
        }
    }

    private static Manifest Parse(string path, string text)
    {
        if (JsonSerializer.Deserialize(text, StoredJson.Default.FormatMark)?.Format is { } format and not CurrentFormat)
        {
            throw new InputException(new(path), $"has format {format}, and this luna reads {CurrentFormat}; use the luna that wrote it");
        }

        return JsonSerializer.Deserialize(text, StoredJson.Default.Manifest) is
        { Campaign.Runs: > 0 and <= Campaign.MaxRuns, Shard: { Index: >= 0, Count: <= Shard.MaxCount } } manifest
            && manifest.Shard.Index < manifest.Shard.Count
            ? manifest
            : throw new JsonException("its runs or its shard are out of range");
    }
}

/// <summary>What every format has.</summary>
internal sealed record FormatMark(int Format);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UseStringEnumConverter = true,
    Converters = [typeof(ImuAxesConverter)],
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(FormatMark))]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(RunResult))]
internal sealed partial class StoredJson : JsonSerializerContext;

using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace LunaFsw.Tests;

/// <summary>Which assemblies may see each other's internals, read from the assemblies as built.</summary>
public sealed class FriendTests
{
    private static readonly Dictionary<string, Assembly> Built = Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
        .Select(file => Path.GetFileNameWithoutExtension(file))
        .Where(name => name.StartsWith("luna", StringComparison.OrdinalIgnoreCase))
        .ToDictionary(name => name, Assembly.Load);

    [Fact]
    public void The_plant_neither_sees_nor_uses_the_core()
    {
        Assert.DoesNotContain("LunaFsw.Plant", FriendsOf(Built["LunaFsw.Flight"]));
        Assert.DoesNotContain("LunaFsw.Flight", Built["LunaFsw.Plant"].GetReferencedAssemblies().Select(used => used.Name));
    }

    [Fact]
    public void Nothing_that_flies_sees_the_plant()
    {
        var onBoard = Directory.GetDirectories(Path.Join(Examples.RepositoryRoot, "src")).Select(Path.GetFileName).Append("lunafsw");

        Assert.Contains("LunaFsw.Simulation", FriendsOf(Built["LunaFsw.Plant"]));
        Assert.Empty(FriendsOf(Built["LunaFsw.Plant"]).Intersect(onBoard));
    }

    [Fact]
    public void Every_friend_uses_something_internal()
    {
        // A constant leaves no trace in the assembly that uses it, and the constants of Units are all that some take from Maths.
        var needless = Built.Where(owner => owner.Key != "LunaFsw.Maths").SelectMany(owner => FriendsOf(owner.Value)
            .Where(friend => Built.TryGetValue(friend, out var user) && !UsesInternals(user, owner.Value))
            .Select(friend => $"{owner.Key} names {friend}"));

        Assert.Empty(needless);
    }

    private static IEnumerable<string> FriendsOf(Assembly owner) =>
        owner.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);

    private static bool UsesInternals(Assembly user, Assembly owner)
    {
        using var file = new PEReader(File.OpenRead(user.Location));
        var metadata = file.GetMetadataReader();
        return metadata.TypeReferences.Any(type => OwnersType(type) is { IsVisible: false })
            || metadata.MemberReferences.Select(metadata.GetMemberReference)
                .Any(member => OwnersType(member.Parent)?.GetMember(metadata.GetString(member.Name)) is []);

        Type? OwnersType(EntityHandle handle) =>
            handle.Kind == HandleKind.TypeReference && metadata.GetTypeReference((TypeReferenceHandle)handle) is var type
                ? owner.GetType($"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
                : null;
    }
}

using System.Reflection;

namespace LunaFsw.Campaigns;

internal static class SoftwareBuild
{
    /// <summary>The version, and a digest of the code that flies a run: an edit changes the results without changing the version.</summary>
    public static string Name { get; } = Describe(typeof(SoftwareBuild).Assembly);

    private static string Describe(Assembly root)
    {
        var modules = WithReferences(root).Select(assembly => assembly.ManifestModule.ModuleVersionId).Distinct().Order();
        return $"{root.GetName().Version!.ToString(3)}+{Campaign.Hash(string.Join(' ', modules))}";
    }

    private static IEnumerable<Assembly> WithReferences(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Where(name => name.FullName.StartsWith("LunaFsw.", StringComparison.Ordinal))
        .SelectMany(name => WithReferences(Assembly.Load(name)))
        .Append(assembly);
}

using MinPlus.Sampling;

namespace MinPlus.Sweeps;

/// <summary>Gives the cells of a sweep their leaves: those in the folder where it has them, and else computed ones, once for all depths.</summary>
internal sealed class LeafStore(SweepFolder folder, SimulationOptions options)
{
    private readonly Dictionary<string, (ulong Digest, Forest Forest)> _planted = [];
    private readonly Dictionary<string, SharedLeaves> _unsaved = [];

    /// <param name="key">The cell's <see cref="CellParameters.LeafKey"/>.</param>
    /// <param name="process">The cell's process.</param>
    /// <param name="recorded">The leaves that the folder's cells with this key use, if there are any.</param>
    public (ulong Digest, Forest Forest) Plant(string key, TreeProcess process, ulong? recorded)
    {
        if (_planted.TryGetValue(key, out (ulong Digest, Forest) planted) && planted.Digest == (recorded ?? planted.Digest))
        {
            return planted;
        }

        _unsaved.Remove(key);
        SharedLeaves leaves = (recorded is ulong stored ? SharedLeaves.Read(folder, stored) : null) ?? (_unsaved[key] = Compute(process, recorded));
        return _planted[key] = (leaves.Digest, leaves.Plant(process, options.ExactLevels));
    }

    /// <summary>Puts the computed leaves in the folder.</summary>
    public void Save()
    {
        foreach (SharedLeaves leaves in _unsaved.Values.DistinctBy(leaves => leaves.Digest))
        {
            leaves.Write(folder);
        }

        _unsaved.Clear();
    }

    private SharedLeaves Compute(TreeProcess process, ulong? recorded)
    {
        SharedLeaves leaves = SharedLeaves.Compute(process, options);
        if (recorded is ulong lost)
        {
            string problem = $"The leaves in {folder.LeavesPath(lost)} are damaged or missing";
            folder.Warn(leaves.Digest == lost
                ? $"{problem}, and were computed again."
                : throw new InputException($"{problem}, and come out differently here. Repeat the command on the machine and release that began the sweep."));
        }

        return leaves;
    }
}

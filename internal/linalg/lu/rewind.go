package lu

// An update only adds to the factors, so the latest ones can be taken back.

// Mark names a state of the factors. The zero value names none.
type Mark struct {
	updates int
	serial  uint64
}

// undo is what an update overwrote.
type undo struct {
	serial      uint64
	column, row line
	updateWork  int
}

// Mark returns the name of the current state.
func (f *Factor) Mark() Mark { return Mark{len(f.undos), f.serialAfter(len(f.undos))} }

func (f *Factor) serialAfter(updates int) uint64 {
	if updates == 0 {
		return f.first
	}
	return f.undos[updates-1].serial
}

// Rewind returns to a state, and reports whether only updates have come since, so that it could.
func (f *Factor) Rewind(to Mark) bool {
	if to.serial == 0 || to.updates > len(f.undos) || f.serialAfter(to.updates) != to.serial {
		return false
	}
	for k := len(f.undos) - 1; k >= to.updates; k-- {
		was := f.undos[k]
		old := f.retired[k]
		fresh := f.m + k
		spike := f.u.lines[fresh]
		for _, p := range f.u.index[spike.start:spike.end] {
			f.uRows.lines[p].end--
		}
		f.u.lines[old], f.uRows.lines[old] = was.column, was.row
		f.u.own(was.column, old)
		f.slotPos[f.posSlot[fresh]], f.updateWork = old, was.updateWork
		f.u.truncate(fresh)
		f.etas.truncate(k)
		f.work += lineWork + int(spike.end-spike.start)
	}
	size := f.m + to.updates
	f.uRows.lines = f.uRows.lines[:size]
	f.uRowRoom = f.uRowRoom[:size]
	f.posSlot = f.posSlot[:size]
	f.retired = f.retired[:to.updates]
	f.undos = f.undos[:to.updates]
	f.unitPos = -1
	return true
}

// truncate drops the last line, which is number p.
func (t *triangle) truncate(p int) {
	start := t.lines[p].start
	t.lines = t.lines[:p]
	t.index = t.index[:start]
	t.value = t.value[:start]
	t.owner = t.owner[:min(len(t.owner), int(start))]
}

// Room returns the number of updates that the factors can still take.
func (f *Factor) Room() int { return f.maxUpdates - f.Updates() }

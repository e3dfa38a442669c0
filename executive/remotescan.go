package executive

import (
	"context"
	"slices"

	"dclsh/executive/internal/remote"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// A wireSummary is a [Summary] on its way to another node. In JSON its own
// fields hide those of the same name, so that they can hold any byte.
type wireSummary struct {
	Summary
	Name, Image store.Text
}

func encodeSummary(s Summary) wireSummary {
	return wireSummary{s, store.Text(s.Name), store.Text(s.Image)}
}

func (w *wireSummary) decode() Summary {
	s := w.Summary
	s.Name, s.Image = string(w.Name), string(w.Image)
	return s
}

// A wireInfo does the same for an [Info].
type wireInfo struct {
	Info
	Name, Image, Account store.Text
}

func encodeInfo(i Info) wireInfo {
	return wireInfo{i, store.Text(i.Name), store.Text(i.Image), store.Text(i.Account)}
}

func (w *wireInfo) decode() *Info {
	info := &w.Info
	info.Name, info.Image, info.Account = string(w.Name), string(w.Image), string(w.Account)
	return info
}

type scanRequest struct {
	Caller remote.Credentials
	After  PID
}

func scanCall() remote.Call[scanRequest, []wireInfo] {
	return remote.Call[scanRequest, []wireInfo]{Name: "process.scan"}
}

// scanRemote passes over a member that does not know the caller, as it does a
// process that the caller may not read.
func (p *Process) scanRemote(members []Member) ([]*Info, error) {
	caller := p.credentials()
	lists, err := remote.AskEach(p.Context(), members, func(ctx context.Context, m Member) (infos []*Info, err error) {
		fetch := func(after PID) ([]wireInfo, error) {
			return scanCall().Send(ctx, p.system.endpoint, m.node(), scanRequest{caller, after})
		}
		take := func(w *wireInfo) { infos = append(infos, w.decode()) }
		err = remote.ReadPages(func(w *wireInfo) PID { return w.PID }, fetch, take)
		if err == status.NOSUCHUSER {
			err = nil
		}
		return infos, err
	})
	return slices.Concat(lists...), err
}

func (s *System) serveScan(_ remote.Node, request scanRequest) ([]wireInfo, error) {
	identity, err := s.admit(request.Caller)
	if err != nil {
		return nil, err
	}
	return remote.Page(func(yield func(wireInfo) bool) {
		for p := range s.processes.After(request.After).Each {
			if mayActOn(identity.subject(), p.UIC()) && !yield(encodeInfo(p.Info())) {
				return
			}
		}
	}), nil
}

// censusCall asks for the processes after a PID.
func censusCall() remote.Call[PID, []wireSummary] {
	return remote.Call[PID, []wireSummary]{Name: "process.census"}
}

func (p *Process) censusRemote(members []Member) ([]Listing, error) {
	return remote.AskEach(p.Context(), members, func(ctx context.Context, m Member) (Listing, error) {
		listing := Listing{Node: m.Name, Booted: m.Booted}
		fetch := func(after PID) ([]wireSummary, error) {
			return censusCall().Send(ctx, p.system.endpoint, m.node(), after)
		}
		take := func(w *wireSummary) { listing.Processes = append(listing.Processes, w.decode()) }
		err := remote.ReadPages(func(w *wireSummary) PID { return w.PID }, fetch, take)
		return listing, err
	})
}

func (s *System) serveCensus(_ remote.Node, after PID) ([]wireSummary, error) {
	var page []wireSummary
	for _, p := range remote.Page(s.processes.After(after).Each) {
		page = append(page, encodeSummary(p.Summary()))
	}
	return page, nil
}
